import type { PageRole } from '../../report/page-data.js';
import { meaningOf } from '../../wording/diameter-meaning.js';
import { numeral } from '../../wording/words.js';
import { breakable, type Child, el } from '../dom.js';

/** A count, marked where it is only a lower bound. */
export function amountOf(count: number, exact: boolean): string {
  return `${exact ? '' : '≥\u00a0'}${numeral(count)}`;
}

/** A role's reach in four numbers, then the two operations that show its diameter. */
export function figures(role: PageRole, names: string[], exact: boolean): Child[] {
  const { operations, providers, sensitive, widest } = role;
  const reads = names.filter((name) => /\/read$/i.test(name)).length;
  const verbs = `${numeral(reads)} read, ${numeral(operations - reads)} other`;
  const figure = (label: string, value: string, note: string, tone: string = ''): Node =>
    el('div', `figure ${tone}`, el('dt', '', label), el('dd', 'value', value), el('dd', '', note));
  return [
    el(
      'dl',
      'figures',
      figure('Operations', amountOf(operations, exact), verbs),
      figure('Providers', amountOf(providers, exact), 'that it reaches'),
      widest
        ? figure(
            'Wildcard diameter',
            `${widest.diameter}`,
            meaningOf(widest.diameter),
            toneOf(widest.diameter),
          )
        : figure('Wildcard diameter', '–', 'none has one'),
      figure(
        'Sensitive',
        amountOf(sensitive, exact),
        'such as keys and access',
        sensitive > 0 ? 'sensitive' : '',
      ),
    ),
    widest && witnessOf(widest),
  ];
}

export function toneOf(diameter: number): string {
  return diameter < 2 ? 'error' : diameter === 2 ? 'warning' : '';
}

function witnessOf({ pattern, diameter, witness }: NonNullable<PageRole['widest']>): Node {
  const parts = `${diameter === 0 ? 'no' : `only ${diameter}`} leading part${diameter > 1 ? 's' : ''}`;
  const line = (name: string): Node => {
    const pieces = name.split(/(?<=[./])/);
    const [same, rest] = [pieces.slice(0, diameter).join(''), pieces.slice(diameter).join('')];
    return el('li', '', same && el('mark', '', breakable(same)), breakable(rest));
  };
  return el(
    'div',
    'witness',
    el(
      'p',
      '',
      'The widest wildcard, ',
      el('code', 'pattern', breakable(pattern)),
      witness
        ? `, grants both of these, which share ${parts}:`
        : `, can grant operations that share ${parts}.`,
    ),
    witness ? el('ul', '', witness.map(line)) : undefined,
  );
}
