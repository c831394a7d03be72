import { posix } from 'node:path';
import { type Builtin, type Call, ofStrings } from '../../../evaluator/call.js';
import { isExact, itemsOf } from '../../../evaluator/collections.js';
import { distribute, undecided } from '../../../evaluator/data.js';
import { encode } from '../../../evaluator/decode.js';
import { join, mapItems, split, trim } from '../../../evaluator/primitives.js';
import { interpolate, replaced, sliceOf } from '../../../evaluator/strings.js';
import { derived, list, mapOptions, text, unknown } from '../../../evaluator/values.js';
import type { Span } from '../../../source/source.js';
import { optionsOf, type Value } from '../../../values/value.js';
import { regex, regexall, replaceMatches } from './regex.js';

const VERB = /%%|%([-+# 0]{0,5}\d{0,9}(?:\.\d{1,9})?)(?:\[(\d+)\])?([a-zA-Z])/g;

function format(pattern: Value, args: Value[], span: Span): Value {
  return distribute([pattern], span, ([spec]) => {
    if (spec.kind !== 'string') return undecided([spec], span);
    const parts: Value[] = [];
    let [at, next] = [0, 0];
    for (const { 0: whole, 1: flags, 2: position, 3: verb, index } of spec.value.matchAll(VERB)) {
      parts.push(sliceOf(spec, at, verb ? index : index + 1));
      at = index + whole.length;
      if (!verb) continue;
      if (position) next = Number(position) - 1;
      parts.push(formatted(args[next++], flags, verb, span));
    }
    const result = interpolate([...parts, sliceOf(spec, at, spec.value.length)], spec.span);
    return derived(result, spec.fromInput);
  });
}

function formatted(value: Value | undefined, flags: string, verb: string, span: Span): Value {
  if (value && !flags && /[svdt]/.test(verb)) return value;
  if (value && (verb === 'q' || flags + verb === '#v')) return encode(value, span);
  if (value?.kind === 'scalar' && verb === 'd' && /^0\d\d?$/.test(flags)) {
    return derived(text(`${value.value}`.padStart(Number(flags), '0'), span), value.fromInput);
  }
  return unknown(`the result of %${flags}${verb} is not worked out`, span);
}

function formatlist({ arg, args, span }: Call): Value {
  const rest = args.slice(1);
  const lists = rest.filter((value) => optionsOf(value).some((option) => option.kind === 'list'));
  if (lists.length === 0) {
    const one = format(arg(0), rest, span);
    return one.kind === 'unknown' ? one : list([one], span);
  }
  const columns = new Map(lists.map((value) => [value, itemsOf(value)]));
  if (lists.length > 1 && ![...columns.values()].every(isExact)) return undecided(lists, span);
  return mapItems(lists[0], span, (item, index) =>
    format(
      arg(0),
      rest.map((v) => (v === lists[0] ? item : (columns.get(v)?.[index] ?? v))),
      span,
    ),
  );
}

function replace(call: Call): Value {
  const { arg, span } = call;
  return mapOptions(arg(1), (search) =>
    search.kind === 'string' && /^\/.*\/$/s.test(search.value)
      ? replaceMatches(call, search.value.slice(1, -1))
      : replaced(arg(0), search, arg(2), span),
  );
}

/** A function that keeps one stretch of its first argument, and so its place. */
function cutting(bounds: (whole: string, ...rest: string[]) => [number, number]): Builtin {
  return ({ arg, args, span }) =>
    distribute([arg(0), ...args.slice(1)], span, ([whole, ...rest]) => {
      if (whole.kind !== 'string' || rest.length < bounds.length - 1)
        return undecided([whole], span);
      const [start, end] = bounds(
        whole.value,
        ...rest.map((v) => ('value' in v ? `${v.value}` : '')),
      );
      const within = (at: number): number => Math.max(0, Math.min(at || 0, whole.value.length));
      const part = sliceOf(whole, within(start), within(Math.max(start, end)));
      return derived(part, ...rest.map((value) => value.fromInput));
    });
}

function trimmed(whole: string, cutset: string, both: boolean = true): [number, number] {
  let [start, end] = [0, whole.length];
  while (both && start < end && cutset.includes(whole[start])) start++;
  while (start < end && cutset.includes(whole[end - 1])) end--;
  return [start, end];
}

export const STRINGS: Record<string, Builtin> = {
  format: ({ arg, args, span }) => format(arg(0), args.slice(1), span),
  formatlist,
  join: ({ arg, span }) => join(arg(1), arg(0), span),
  split: ({ arg, span }) => split(arg(1), arg(0), span),
  replace,
  regex,
  regexall,
  trimspace: ({ arg, span }) => trim(arg(0), span),
  trim: cutting((whole, cutset) => trimmed(whole, cutset)),
  chomp: cutting((whole) => trimmed(whole, '\r\n', false)),
  trimprefix: cutting((whole, prefix) => [
    whole.startsWith(prefix) ? prefix.length : 0,
    whole.length,
  ]),
  trimsuffix: cutting((whole, suffix) => [
    0,
    whole.length - (whole.endsWith(suffix) ? suffix.length : 0),
  ]),
  substr: cutting((whole, offset, length) => {
    const start = Number(offset) < 0 ? whole.length + Number(offset) : Number(offset);
    return [start, Number(length) < 0 ? whole.length : start + Number(length)];
  }),
  lower: ofStrings((whole) => whole.toLowerCase()),
  upper: ofStrings((whole) => whole.toUpperCase()),
  title: ofStrings((whole) => whole.replace(/\b[a-z]/g, (first) => first.toUpperCase())),
  startswith: ofStrings((whole, part) => whole.startsWith(part)),
  endswith: ofStrings((whole, part) => whole.endsWith(part)),
  strcontains: ofStrings((whole, part) => whole.includes(part)),
  base64decode: ofStrings((encoded) => Buffer.from(encoded, 'base64').toString()),
  basename: ofStrings((path) => posix.basename(path)),
  dirname: ofStrings((path) => posix.dirname(path)),
};
