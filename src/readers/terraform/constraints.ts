import { memberOf } from '../../evaluator/access.js';
import { entriesOf } from '../../evaluator/collections.js';
import { decode } from '../../evaluator/decode.js';
import { evaluate } from '../../evaluator/evaluate.js';
import type { Expression, Scope, Spread } from '../../evaluator/model.js';
import { spend } from '../../evaluator/scope.js';
import {
  asInput,
  choice,
  isFailure,
  list,
  mapOptions,
  object,
  scalar,
  viable,
} from '../../evaluator/values.js';
import {
  type Entry,
  isNull,
  type ListValue,
  type ObjectValue,
  type UnknownValue,
  type Value,
} from '../../values/value.js';
import { toCollection, toPrimitive, toSet } from './functions/types.js';

interface Member {
  key: Value & { kind: 'string' };
  type: Expression;
  optional: boolean;
  fallback?: Expression;
}

/** A value as a variable's type makes it: optional attributes filled in, undeclared ones dropped. */
export function converted(given: Value, type: Expression, scope: Scope): Value {
  return mapOptions(given, (value) => {
    if (isNull(value)) return value;
    const stop = spend(scope.budget, 1, value.span);
    if (stop) return value.kind === 'list' || value.kind === 'object' ? stop : value;
    if (
      value.kind === 'unknown' &&
      type.kind === 'name' &&
      /^(string|number|bool)$/.test(type.name)
    )
      return { ...value, isPrimitive: true };
    if (value.kind === 'unknown') return scope.settled ? value : withDefaults(value, type, scope);
    if (type.kind === 'name') return primitive(value, type.name);
    // A value from the environment, which is how Terragrunt passes its inputs, comes as text.
    if (value.kind === 'string' && /^\s*[[{]/.test(value.value)) {
      return converted(decode(value, 'json', value.span), type, scope);
    }
    const [inner] = argumentsOf(type);
    if (type.kind !== 'call' || !inner) return value;
    if (type.name === 'object' && value.kind === 'object') {
      return {
        ...value,
        typed: undefined,
        entries: membersOf(inner).map((member) => entryFor(member, value, scope)),
      };
    }
    if (type.name === 'map' && value.kind === 'object') {
      const entries = value.entries.map((e) => ({ ...e, value: converted(e.value, inner, scope) }));
      return collected({ ...value, entries }, inner);
    }
    if (value.kind !== 'list') return value;
    const typeAt = (index: number): Expression | Spread =>
      type.name === 'tuple' && inner.kind === 'list' ? (inner.items[index] ?? inner) : inner;
    const items = value.items.map((item, index) => {
      const own = typeAt(index);
      return own.kind === 'spread' ? item : converted(item, own, scope);
    });
    if (type.name === 'set') return toSet({ ...value, items }, value.span);
    const whole = { ...value, isSet: false, typed: undefined, items };
    return type.name === 'list' ? collected(whole, inner) : whole;
  });
}

/** A list or a map, whose elements have been converted unless their type is left open. */
function collected(value: ListValue | ObjectValue, element: Expression): Value {
  const open = element.kind === 'name' && element.name === 'any';
  return open ? viable(toCollection(value)) : { ...value, typed: true };
}

function argumentsOf(type: Expression): Expression[] {
  return type.kind === 'call' ? type.args.filter((arg) => arg.kind !== 'spread') : [];
}

function membersOf(attributes: Expression): Member[] {
  if (attributes.kind !== 'object') return [];
  return attributes.entries.flatMap((entry) => {
    const key =
      entry.kind === 'property' && entry.key.kind === 'value' ? entry.key.value : undefined;
    if (key?.kind !== 'string') return [];
    const optional = entry.value.kind === 'call' && entry.value.name === 'optional';
    const [type = entry.value, fallback] = optional ? argumentsOf(entry.value) : [];
    return [{ key, type, optional, fallback }];
  });
}

function entryFor({ key, type, optional, fallback }: Member, from: Value, scope: Scope): Entry {
  const { span } = from;
  const given = memberOf(from, key, {
    span,
    fallback: optional ? () => scalar(null, span) : undefined,
  });
  const filled = mapOptions(given, (option) => {
    if (!fallback || !(isNull(option) || option.kind === 'unknown')) return option;
    if (scope.settled) return isNull(option) ? evaluate(fallback, scope) : option;
    const usual = asInput(evaluate(fallback, scope));
    return isNull(option) ? usual : choice([usual, option], span);
  });
  return { key: key.value, keySpan: key.span, value: converted(filled, type, scope) };
}

/** Of a value that cannot be known, the lists that its type fills in can still be checked. */
function withDefaults(value: UnknownValue, type: Expression, scope: Scope): Value {
  const [inner] = argumentsOf(type);
  if (type.kind !== 'call' || !inner || value.failed || !hasListDefault(type)) return value;
  const { span } = value;
  if (type.name === 'object') {
    return object(
      membersOf(inner).map((member) => entryFor(member, value, scope)),
      span,
    );
  }
  const item = converted(value, inner, scope);
  if (type.name !== 'map') return list([item, value], span);
  return object(
    entriesOf(value).map((entry) => ({ ...entry, value: item })),
    span,
  );
}

function hasListDefault(type: Expression): boolean {
  if (type.kind !== 'object') return argumentsOf(type).some(hasListDefault);
  return membersOf(type).some(
    ({ type: inner, fallback }) =>
      (fallback?.kind === 'list' && fallback.items.length > 0) || hasListDefault(inner),
  );
}

/** A value that does not fit its type is left as it is, so that what it holds is still checked. */
function primitive(value: Value, type: string): Value {
  if (type !== 'string' && type !== 'number' && type !== 'bool') return value;
  const result = toPrimitive(value, type);
  return isFailure(result) ? value : result;
}
