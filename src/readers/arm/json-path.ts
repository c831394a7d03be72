import { toData } from '../../evaluator/data.js';
import type { Value } from '../../values/value.js';

const STEP =
  /(\.\.)?(?:\.?([^.[\]]+)|\.?\[\s*(?:'([^']*)'|"([^"]*)"|(\d+|\*)|\?\(\s*@\.([\w.]+)\s*(==|!=)\s*('[^']*'|[\w.-]+)\s*\))\s*\])/y;

/** The values that a JSONPath selects. Undefined if it uses syntax that we do not know. */
export function selectPath(root: Value, path: string): Value[] | undefined {
  let values = [root];
  for (let at = path.startsWith('$') ? 1 : 0; at < path.length; at = STEP.lastIndex) {
    STEP.lastIndex = at;
    const step = STEP.exec(path);
    if (!step) return undefined;
    const [, deep, bare, single, double, index, tested, operator, operand] = step;
    const key = bare ?? single ?? double ?? index;
    const parents = deep ? [...new Set(values.flatMap(withDescendants))] : values;
    values = tested
      ? parents
          .flatMap((parent) => childrenOf(parent, '*'))
          .filter((child) => holds(child, tested, operand) === (operator === '=='))
      : parents.flatMap((parent) => childrenOf(parent, key));
  }
  return values;
}

function childrenOf(value: Value, key: string): Value[] {
  if (value.kind === 'list') return value.items.filter((_, i) => key === '*' || key === `${i}`);
  if (value.kind !== 'object') return [];
  return value.entries.filter((e) => key === '*' || key === e.key).map((entry) => entry.value);
}

function withDescendants(value: Value): Value[] {
  return [value, ...childrenOf(value, '*').flatMap(withDescendants)];
}

function holds(value: Value, path: string, operand: string): boolean {
  const found = path.split('.').reduce((at, key) => at.flatMap((v) => childrenOf(v, key)), [value]);
  return found
    .map(toData)
    .some((data) => operand === (typeof data === 'string' ? `'${data}'` : `${data}`));
}
