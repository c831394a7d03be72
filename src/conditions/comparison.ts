import { guidOf } from '../built-in/guid.js';
import type { AttributeTest } from './expression.js';

/** An attribute as written, or some values without their quotes. */
export type Operand = { attribute: string } | { values: string[] };

const QUANTIFIER = /for(?:any|all)of(any|all)values:/;
const FUNCTIONS = [
  /string(?:not)?(?:equals|startswith|like)(?:ignorecase)?/,
  /(?:numeric|datetime)(?:(?:not)?equals|(?:greater|less)than(?:equals)?)/,
  /(?:bool|guid)(?:not)?equals/,
  /ip(?:not)?(?:match|inrange)/,
];
const OPERATOR = new RegExp(
  `^(?:${QUANTIFIER.source})?(${FUNCTIONS.map(({ source }) => source).join('|')})$`,
);
const EQUALITY = /^(guid|string)(not)?equals/;

/** `@Resource[…]` is the role of an assignment that exists, so it says nothing of a new one. */
const ASSIGNED_ROLE = '@request[microsoft.authorization/roleassignments:roledefinitionid]';

export function isOperator(word: string): boolean {
  return OPERATOR.test(word.toLowerCase());
}

export function comparisonOf(left: Operand, operator: string, right: Operand): AttributeTest {
  const [folded, quantifier, name] = OPERATOR.exec(operator.toLowerCase()) ?? [];
  const key = JSON.stringify([keyOf(left), folded, keyOf(right)]);
  const equality = EQUALITY.exec(name ?? '');
  const onRole = 'attribute' in left && left.attribute.toLowerCase() === ASSIGNED_ROLE;
  // Azure does not say what several values mean without a quantifier.
  if (!onRole || !equality || !('values' in right) || (!quantifier && right.values.length > 1)) {
    return { kind: 'attribute', key };
  }
  const guids = right.values.map(guidOf);
  const roles = {
    ids: new Set(guids.filter((guid) => guid !== undefined)),
    open: guids.includes(undefined),
    negated: Boolean(equality[2]),
    each: quantifier === 'all',
    textual: equality[1] === 'string',
  };
  return { kind: 'attribute', key, roles };
}

function keyOf(operand: Operand): string | string[] {
  if ('attribute' in operand) return operand.attribute;
  return operand.values.map((value) => guidOf(value) ?? value).sort();
}
