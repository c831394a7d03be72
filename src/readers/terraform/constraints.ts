import { memberOf } from '../../evaluator/access.js';
import { entriesOf } from '../../evaluator/collections.js';
import { evaluate } from '../../evaluator/evaluate.js';
import type { Expression } from '../../evaluator/expression.js';
import { type Scope, spend } from '../../evaluator/scope.js';
import {
  asInput,
  choice,
  derived,
  list,
  mapOptions,
  object,
  scalar,
  text,
} from '../../evaluator/values.js';
import { type Entry, isNull, type UnknownValue, type Value } from '../../values/value.js';
import { toSet } from './functions/collections.js';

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
    if (value.kind === 'unknown') return withDefaults(value, type, scope);
    if (type.kind === 'name') return derived(primitive(value, type.name), value.fromInput);
    const [inner] = argumentsOf(type);
    if (type.kind !== 'call' || !inner) return value;
    if (type.name === 'object' && value.kind === 'object') {
      return {
        ...value,
        entries: membersOf(inner).map((member) => entryFor(member, value, scope)),
      };
    }
    if (type.name === 'map' && value.kind === 'object') {
      const entries = value.entries.map((e) => ({ ...e, value: converted(e.value, inner, scope) }));
      return { ...value, entries };
    }
    if (value.kind !== 'list' || !/^(list|set)$/.test(type.name)) return value;
    const items = {
      ...value,
      isSet: false,
      items: value.items.map((v) => converted(v, inner, scope)),
    };
    return type.name === 'set' ? toSet(items, value.span) : items;
  });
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

function primitive(value: Value, type: string): Value {
  const { span } = value;
  if (type === 'string' && value.kind === 'scalar') return text(`${value.value}`, span);
  if (value.kind !== 'string') return value;
  if (type === 'bool') return scalar(value.value === 'true' || value.value === '1', span);
  return type === 'number' ? scalar(Number(value.value), span) : value;
}
