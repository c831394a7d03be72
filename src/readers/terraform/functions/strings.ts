import { posix } from 'node:path';
import { ofStrings } from '../../../evaluator/call.js';
import { compute, distribute, undecided } from '../../../evaluator/data.js';
import type { Builtin, Call } from '../../../evaluator/model.js';
import { concat, join, split, trim } from '../../../evaluator/primitives.js';
import { lowerCase, replaced, sliceOf, upperCase } from '../../../evaluator/strings.js';
import { derived, mapOptions, text } from '../../../evaluator/values.js';
import type { Value } from '../../../values/value.js';
import { charactersOf } from './collections.js';
import { format, formatlist } from './format.js';
import { regex, regexall, replaceMatches } from './regex.js';
import { listing, type Signature, signed } from './signatures.js';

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

function substring(whole: string, offset: string, length: string): [number, number] {
  const characters = charactersOf(whole);
  const fromEnd = Number(offset) < 0;
  const first = fromEnd ? Math.max(0, characters.length + Number(offset)) : Number(offset);
  const toEnd = Number(length) < 0 || (fromEnd && Number(length) === 0);
  const after = (count: number): number => characters.slice(0, count).join('').length;
  return [after(first), toEnd ? whole.length : after(first + Number(length))];
}

const WIDEST_INDENT = 1000;
const ONE: Signature = ['string'];
const TWO: Signature = ['string', 'string'];

export const STRINGS: Record<string, Builtin> = {
  format: signed(['string', 'any*'], ({ arg, args, span }) => format(arg(0), args.slice(1), span)),
  formatlist: signed(['string', 'any*'], listing(formatlist)),
  join: signed(['string', 'strings', 'strings*'], ({ arg, args, span }) =>
    join(args.length === 2 ? arg(1) : concat(args.slice(1), span), arg(0), span),
  ),
  split: signed(
    TWO,
    listing(({ arg, span }) => split(arg(1), arg(0), span)),
  ),
  replace: signed(['string', 'string', 'string'], replace),
  regex: signed(TWO, regex),
  regexall: signed(TWO, listing(regexall)),
  trimspace: signed(ONE, ({ arg, span }) => trim(arg(0), span)),
  trim: signed(
    TWO,
    cutting((whole, cutset) => trimmed(whole, cutset)),
  ),
  chomp: signed(
    ONE,
    cutting((whole) => trimmed(whole, '\r\n', false)),
  ),
  trimprefix: signed(
    TWO,
    cutting((whole, prefix) => [whole.startsWith(prefix) ? prefix.length : 0, whole.length]),
  ),
  trimsuffix: signed(
    TWO,
    cutting((whole, suffix) => [0, whole.length - (whole.endsWith(suffix) ? suffix.length : 0)]),
  ),
  substr: signed(['string', 'number', 'number'], cutting(substring)),
  lower: signed(ONE, ofStrings(lowerCase)),
  upper: signed(ONE, ofStrings(upperCase)),
  title: signed(
    ONE,
    ofStrings((whole) => whole.replace(/(?<![\w\P{ASCII}])\p{Ll}/gu, upperCase)),
  ),
  indent: signed(['number', 'string'], ({ arg, span }) => {
    const margin = compute([arg(0)], span, (width) =>
      Number(width) >= 0 && Number(width) <= WIDEST_INDENT
        ? '\n'.padEnd(Number(width) + 1)
        : undefined,
    );
    return replaced(arg(1), text('\n', span), margin, span);
  }),
  startswith: signed(
    TWO,
    ofStrings((whole, part) => whole.startsWith(part)),
  ),
  endswith: signed(
    TWO,
    ofStrings((whole, part) => whole.endsWith(part)),
  ),
  strcontains: signed(
    TWO,
    ofStrings((whole, part) => whole.includes(part)),
  ),
  basename: signed(
    ONE,
    ofStrings((path) => posix.basename(path) || path[0] || '.'),
  ),
  dirname: signed(
    ONE,
    ofStrings((path) =>
      posix.join(path.slice(0, path.lastIndexOf('/') + 1)).replace(/(?<=.)\/$/, ''),
    ),
  ),
};
