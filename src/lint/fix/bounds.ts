import type { Bounds } from '../../analysis/minimize.js';
import type { Settings } from '../../rules/rule-sets.js';

/** The bounds within which a wildcard draws no error or warning under some settings. */
export function boundsOf({ thresholds, rules }: Settings): Bounds {
  const raised = (id: string): boolean => rules[id] === 'error' || rules[id] === 'warning';
  const off = rules['wildcard-overreach'] === 'off';
  const diameter = off ? 1 : Math.max(thresholds.error, thresholds.warning);
  return {
    diameter,
    readsDiameter: off || raised('wildcard-overreach') ? diameter : Math.max(thresholds.error, 1),
    sensitive: !raised('sensitive-operation'),
  };
}

/** The bounds within which it draws no error. */
export function toleratedUnder({ thresholds, rules }: Settings): Bounds {
  const all = rules['wildcard-overreach'] === 'error' ? thresholds.warning : 1;
  const diameter = Math.max(thresholds.error, all);
  return { diameter, readsDiameter: diameter, sensitive: rules['sensitive-operation'] !== 'error' };
}
