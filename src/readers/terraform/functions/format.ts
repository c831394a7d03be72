import { isExact, itemsOf } from '../../../evaluator/collections.js';
import { compute, distribute, undecided } from '../../../evaluator/data.js';
import type { Call } from '../../../evaluator/model.js';
import { mapItems } from '../../../evaluator/primitives.js';
import { interpolate, sliceOf } from '../../../evaluator/strings.js';
import { derived, failure, list, mapOptions, unknown } from '../../../evaluator/values.js';
import type { Span } from '../../../source/source.js';
import { isNull, optionsOf, type Value } from '../../../values/value.js';
import { toJson } from './encodings.js';
import { toPrimitive } from './types.js';

const VERB = /%%|%([-+# 0]{0,5}\d{0,9}(?:\.\d{1,9})?)(?:\[(\d+)\])?([a-zA-Z]?)/g;

export function format(pattern: Value, args: Value[], span: Span): Value {
  return distribute([pattern], span, ([spec]) => {
    if (spec.kind !== 'string') return failure('its format is not text', span);
    const parts: Value[] = [];
    let [at, next, used] = [0, 0, 0];
    for (const { 0: whole, 1: flags, 2: position, 3: verb, index } of spec.value.matchAll(VERB)) {
      parts.push(sliceOf(spec, at, whole === '%%' ? index + 1 : index));
      at = index + whole.length;
      if (whole === '%%') continue;
      if (position) next = Number(position) - 1;
      const value = args[next++];
      if (!value || !verb) return failure('its format does not fit its arguments', span);
      parts.push(mapOptions(value, (option) => formatted(option, flags, verb, span)));
      used = Math.max(used, next);
    }
    if (used < args.length) return failure('its format does not fit its arguments', span);
    const result = interpolate([...parts, sliceOf(spec, at, spec.value.length)], spec.span);
    return derived(result, spec.fromInput);
  });
}

function formatted(value: Value, flags: string, verb: string, span: Span): Value {
  const isPlain = value.kind === 'unknown' || ('value' in value && !isNull(value));
  const style = flags + verb;
  if (style === '#v' || (style === 'v' && !isPlain)) return toJson(value, span);
  if (style === 's' || style === 'v' || !isPlain) return value;
  if (style === 'q') return toJson(toPrimitive(value, 'string'), span);
  if (style === 't') return toPrimitive(value, 'bool');
  if (!/^(0\d\d?)?d$/.test(style))
    return unknown(`the result of %${style} is not worked out`, span);
  return compute([toPrimitive(value, 'number')], span, (number) => {
    const [sign, digits] = [Number(number) < 0 ? '-' : '', `${Math.abs(Number(number))}`];
    if (!Number.isInteger(number)) return undefined;
    return sign + digits.padStart(Number(flags) - sign.length, '0');
  });
}

export function formatlist({ arg, args, span }: Call): Value {
  const rest = args.slice(1);
  const lists = rest.filter((value) => optionsOf(value).some((option) => option.kind === 'list'));
  if (lists.length === 0) {
    const one = format(arg(0), rest, span);
    return one.kind === 'unknown' ? one : list([one], span);
  }
  const columns = new Map(lists.map((value) => [value, itemsOf(value)]));
  const all = [...columns.values()];
  if (lists.length > 1 && !all.every(isExact)) return undecided(lists, span);
  if (all.some(({ length }) => length !== all[0].length)) {
    return failure('its lists differ in length', span);
  }
  return mapItems(lists[0], span, (item, index) =>
    format(
      arg(0),
      rest.map((v) => (v === lists[0] ? item : (columns.get(v)?.[index] ?? v))),
      span,
    ),
  );
}
