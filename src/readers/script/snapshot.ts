// Between the data of a script, which change, and the values that roles are built from.

import { LISTS } from '../../roles/role.js';
import type { Entry, Value } from '../../values/value.js';
import {
  type Datum,
  type Instance,
  inheritedList,
  isNothing,
  LIST_KEY,
  type Outside,
  oneOf,
  textAt,
} from './data.js';
import { HOLE } from './decoded.js';
import { FILLED_IN } from './embedded.js';
import type { Machine } from './machine.js';

/** A datum as it stands now. */
export function snapshot(machine: Machine, datum: Datum, within: Datum[] = []): Value {
  machine.spend(1 + within.length / 8);
  const { span } = datum;
  if (datum.kind === 'scalar') return datum;
  if (datum.kind === 'text') {
    const { text: value } = datum.decoded;
    if (!value.includes(HOLE)) return { kind: 'string', value, span };
    return { kind: 'unknown', reason: FILLED_IN, span };
  }
  if (within.includes(datum)) return { kind: 'unknown', reason: 'it contains itself', span };
  const all = (data: Datum[]): Value[] =>
    machine.nested(() => data.map((it) => snapshot(machine, it, [...within, datum])));
  if (datum.kind === 'choice') return { kind: 'choice', options: all(datum.options), span };
  if (datum.kind === 'list') {
    return { kind: 'list', items: all(datum.items.content.filter((it) => !isNothing(it))), span };
  }
  const holdsLists = [...datum.fields.keys()].some((key) => LIST_KEY.test(key));
  const whole =
    holdsLists || (within.length === 0 && (datum.type || datum.fields.has('permissions')));
  if (datum.outside && !whole) return unknownOf(datum.outside);
  return { kind: 'object', entries: entriesOf(datum, holdsLists, all), span };
}

function entriesOf(
  object: Instance,
  holdsLists: boolean,
  all: (data: Datum[]) => Value[],
): Entry[] {
  const { outside, doubt, span: keySpan } = object;
  // Reading a member makes a field, which is no part of the role unless something was put in it.
  const fields = [...object.fields.values()].filter(
    ({ content }) =>
      !isNothing(content) &&
      !(outside && content.kind === 'instance' && content.outside === outside),
  );
  const values = all(fields.map(({ content }) => content));
  const entries = fields.map(({ key, keySpan }, i): Entry => ({ key, keySpan, value: values[i] }));
  if (outside && (holdsLists || !object.fields.has('permissions'))) {
    for (const key of LISTS.map((list) => list.toLowerCase())) {
      const items = object.fields.has(key) ? undefined : inheritedList(outside, key);
      if (items)
        entries.push({ key, keySpan, value: { kind: 'list', items: all(items), span: keySpan } });
      else if (!object.fields.has(key) && !key.startsWith('not'))
        entries.push({ key, keySpan, value: unknownOf(outside) });
    }
  }
  const unknownKey = doubt && unknownOf(doubt);
  return unknownKey ? [...entries, { key: '', keySpan, value: unknownKey, unknownKey }] : entries;
}

function unknownOf({ reason, input, span }: Outside): Value & { kind: 'unknown' } {
  return { kind: 'unknown', reason, input, span };
}

/** What `ConvertFrom-Json` makes of a value. */
export function datumOf(machine: Machine, value: Value): Datum {
  machine.spend(1);
  const { span } = value;
  const all = (values: Value[]): Datum[] => values.map((it) => datumOf(machine, it));
  if (value.kind === 'scalar') return value;
  if (value.kind === 'string') return textAt(value.value, span);
  if (value.kind === 'unknown') return machine.instance(span, value);
  if (value.kind === 'choice') return oneOf(all(value.options), span);
  if (value.kind === 'list') return machine.list(all(value.items), span);
  const object = machine.instance(span);
  for (const { key, keySpan, value: child, unknownKey } of value.entries) {
    const field = { key, keySpan, content: datumOf(machine, child), born: object.born };
    if (unknownKey) object.doubt = unknownKey;
    else object.fields.set(key.toLowerCase(), field);
  }
  return object;
}
