import { once } from '../../caching/cached.js';
import { memberOf } from '../../evaluator/access.js';
import { entriesOf } from '../../evaluator/collections.js';
import { evaluate } from '../../evaluator/evaluate.js';
import { constant, literal } from '../../evaluator/expression.js';
import type { Expression, Property } from '../../evaluator/model.js';
import { indexesTo } from '../../evaluator/primitives.js';
import { object, unknown } from '../../evaluator/values.js';
import type { Entry, ObjectValue, StringValue, Value } from '../../values/value.js';
import { asDeployment, lowerCall, referenceTo } from './calls.js';
import { parseArmExpression } from './expression.js';

/**
 * The prefixes of the names that `[…]`, `[[…]` and so on refer to. There is more than one in a
 * template nested with outer scope: each deployment on the way in takes off one bracket.
 */
export type Prefixes = string[];

/** Unlike `field`, this minds `-` and `_`, as Azure does. */
export function member(value: Value | undefined, lowerCaseKey: string): Value | undefined {
  if (value?.kind !== 'object') return undefined;
  return value.entries.findLast(({ key }) => key.toLowerCase() === lowerCaseKey)?.value;
}

export function textMember(value: Value | undefined, lowerCaseKey: string): string | undefined {
  const found = member(value, lowerCaseKey);
  return found?.kind === 'string' ? found.value : undefined;
}

export function entriesUnder(value: Value | undefined, key: string): Entry[] {
  const found = member(value, key);
  return found?.kind === 'object' ? found.entries : [];
}

export function itemsUnder(value: Value | undefined, key: string): Value[] {
  const found = member(value, key);
  return found?.kind === 'list' ? found.items : [];
}

/** A template's JSON as an expression. */
export function lowerValue(value: Value, prefixes: Prefixes): Expression {
  const { span } = value;
  if (value.kind === 'string') return lowerString(value, prefixes);
  if (value.kind === 'object')
    return { kind: 'object', entries: lowerEntries(value, prefixes), span };
  if (value.kind !== 'list') return constant(value);
  return { kind: 'list', items: value.items.map((item) => lowerValue(item, prefixes)), span };
}

function lowerString(string: StringValue, prefixes: Prefixes): Expression {
  const { value, span } = string;
  if (!value.startsWith('[') || !value.endsWith(']')) return constant(string);
  const brackets = value.search(/[^[]/);
  if (brackets > prefixes.length) {
    return literal(value.slice(prefixes.length), { ...span, start: span.start + prefixes.length });
  }
  return parseArmExpression(span, brackets, {
    call: (name, args, at) => lowerCall(name, args, at, prefixes[brackets - 1]),
    access: (target, key, at) => ({
      kind: 'access',
      target: asDeployment(target, key),
      key,
      span: at,
    }),
  });
}

/** An object's properties, with one for each loop in its `copy` list. */
export function lowerEntries({ entries }: ObjectValue, prefixes: Prefixes): Property[] {
  return entries.flatMap(({ key, keySpan, value }): Property[] => {
    const loops = key.toLowerCase() === 'copy' && value.kind === 'list' ? value.items : [];
    if (loops.length > 0 && loops.every((loop) => textMember(loop, 'name'))) {
      return loops.map((loop) => {
        const name = textMember(loop, 'name') as string;
        const made = lowerCopy(loop, name, prefixes);
        return { kind: 'property', key: literal(name, loop.span), value: made };
      });
    }
    const name = lowerString({ kind: 'string', value: key, span: keySpan }, prefixes);
    // Most of a large template is never needed, so its expressions are parsed on request.
    const lowered = once(() => lowerValue(value, prefixes));
    return [
      {
        kind: 'property',
        key: name,
        get value() {
          return lowered();
        },
      },
    ];
  });
}

/** The list that a `copy` with a `count` and an `input` makes. */
export function lowerCopy(copy: Value, name: string, prefixes: Prefixes): Expression {
  const { span } = copy;
  const input = member(copy, 'input') ?? unknown('this copy loop has no input', span);
  const itemName = referenceTo('copyindex', name);
  const collection = copyIndexes(copy, prefixes);
  return { kind: 'for', collection, itemName, body: lowerValue(input, prefixes), span };
}

export function copyIndexes(copy: Value, prefixes: Prefixes): Expression {
  const { span } = copy;
  const written = member(copy, 'count') ?? unknown('this copy loop has no count', span);
  const count = lowerValue(written, prefixes);
  return { kind: 'native', span, evaluate: (scope) => indexesTo(evaluate(count, scope), span) };
}

/** `{ "a": { "value": 1 } }` as `{ "a": 1 }`. */
export function unwrapped(parameters: Value): Value {
  const entries = entriesOf(parameters).map((entry): Entry => {
    if (entry.unknownKey) return entry;
    const { span } = entry.value;
    const fallback = (): Value => unknown(`the value of ${entry.key} is kept elsewhere`, span);
    const key: Value = { kind: 'string', value: 'value', span };
    return { ...entry, value: memberOf(entry.value, key, { span, fallback, ignoresCase: true }) };
  });
  return object(entries, parameters.span);
}
