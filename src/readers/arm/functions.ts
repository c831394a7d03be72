import { once } from '../../caching/cached.js';
import { memberOf } from '../../evaluator/access.js';
import { pure } from '../../evaluator/call.js';
import { itemsOf } from '../../evaluator/collections.js';
import { compute, type Data, distribute, numberOf } from '../../evaluator/data.js';
import type { Builtin, Call, Language } from '../../evaluator/model.js';
import { firstPresent } from '../../evaluator/operators.js';
import {
  concat,
  contains,
  distinct,
  filter,
  flatten,
  indexesTo,
  intersection,
  length,
  mapEntries,
  mapItems,
  membership,
  merge,
  withExactItems,
} from '../../evaluator/primitives.js';
import { interpolate, sliceOf } from '../../evaluator/strings.js';
import {
  derived,
  failure,
  list,
  mapOptions,
  maybe,
  object,
  record,
  scalar,
} from '../../evaluator/values.js';
import type { Span } from '../../source/source.js';
import { isNull, optionsOf, type Value } from '../../values/value.js';
import { compareText } from '../../wording/words.js';
import { LAMBDA_FUNCTIONS } from './lambda-functions.js';
import { inText, TEXT_FUNCTIONS } from './text-functions.js';

const COLLECTION_FUNCTIONS: Record<string, Builtin> = {
  any: (call) => call.arg(0),
  array: (call) =>
    mapOptions(call.arg(0), (v) =>
      v.kind === 'list' || v.kind === 'unknown' ? v : list([v], call.span),
    ),
  coalesce: ({ args, span }) =>
    args.reduce((first, next) => firstPresent(first, () => next, isNull, span), scalar(null, span)),
  concat: concatenated,
  contains: containsIn,
  distinct: (call) => distinct(call.arg(0), call.span),
  empty: (call) => compute([length(call.arg(0), call.span)], call.span, (count) => count === 0),
  fail: ({ span }) => failure('the deployment fails here', span),
  first: (call) => endOf(call, false),
  flatten: (call) => flatten(call.arg(0), call.span, 1),
  indexof: pure((whole, part) => searchable(whole).indexOf(sought(whole, part))),
  intersection: ({ args, span }) =>
    anyIs(args, 'object')
      ? commonEntries(args, span)
      : intersection([list(itemsOf(args[0] ?? scalar(null, span)), span), ...args.slice(1)], span),
  items: (call) =>
    mapEntries(
      call.arg(0),
      call.span,
      (key, value) => record({ key, value }, value.span),
      byUpperCase,
    ),
  last: (call) => endOf(call, true),
  lastindexof: pure((whole, part) =>
    searchable(whole).lastIndexOf(
      sought(whole, part),
      whole === '' ? 0 : searchable(whole).length - 1,
    ),
  ),
  length: (call) => length(call.arg(0), call.span),
  max: pure((...numbers) =>
    numbers
      .flat()
      .map(Number)
      .reduce((a, b) => Math.max(a, b), -Infinity),
  ),
  min: pure((...numbers) =>
    numbers
      .flat()
      .map(Number)
      .reduce((a, b) => Math.min(a, b), Infinity),
  ),
  objectkeys: (call) => mapEntries(call.arg(0), call.span, (key) => key, byUpperCase),
  range,
  shallowmerge: (call) => merge(itemsOf(call.arg(0)), call.span, { ignoresCase: true }),
  skip: (call) => sliced(call, (count) => [count, Infinity]),
  take: (call) => sliced(call, (count) => [0, count]),
  union: ({ args, span }) => {
    if (anyIs(args, 'object')) return merge(args, span, { deep: true, ignoresCase: true });
    return anyIs(args, 'list') || args.length === 0 ? distinct(concat(args, span), span) : args[0];
  },
};

const FUNCTIONS = new Map(
  Object.entries({ ...COLLECTION_FUNCTIONS, ...LAMBDA_FUNCTIONS, ...TEXT_FUNCTIONS }),
);

/** What Bicep and ARM have in common. */
export const LANGUAGE: Language = {
  functionNamed: (name) => FUNCTIONS.get(name.toLowerCase().replace(/^sys\./, '')),
  ignoresCase: true,
  wholeNumbers: true,
  operands,
  inText,
};

const culture = once(() => new Intl.Collator('en'));

/** Text compares as in a dictionary, where `a` comes before `B`. */
function operands(left: Data, right: Data): [number, number] | undefined {
  if (typeof left === 'string' && typeof right === 'string') {
    return [culture().compare(left, right), 0];
  }
  const [a, b] = [numberOf(left), numberOf(right)];
  return a === undefined || b === undefined ? undefined : [a, b];
}

/** The order in which an object's keys are listed. */
function byUpperCase(a: string, b: string): number {
  return compareText(a.toUpperCase(), b.toUpperCase());
}

function anyIs(values: Value[], kind: Value['kind']): boolean {
  return values.flatMap(optionsOf).some((option) => option.kind === kind);
}

/** Joins text or lists, whichever it is given. */
function concatenated({ args, span }: Call): Value {
  if (anyIs(args, 'list') && !anyIs(args, 'string')) return concat(args, span);
  if (args.every((value) => value.kind === 'unknown' && value.input)) {
    return args[0] ?? list([], span);
  }
  return interpolate(args.map(inText), spanOfText(args, span));
}

/** Joined text is placed at its literal, if only one is written in the call. */
function spanOfText(parts: Value[], call: Span): Span {
  const written = parts.filter(
    ({ kind, span }) =>
      kind === 'string' &&
      span.source === call.source &&
      span.start > call.start &&
      span.end < call.end,
  );
  return written.length === 1 ? written[0].span : call;
}

function containsIn(call: Call): Value {
  const { span } = call;
  const item = call.arg(1);
  return mapOptions(call.arg(0), (whole) => {
    if (whole.kind === 'string')
      return compute([whole, item], span, (a, b) => `${a}`.includes(`${b}`));
    if (whole.kind !== 'object') return contains(whole, item, span);
    const folded = (key: Value): Value => compute([key], span, (name) => `${name}`.toLowerCase());
    return contains(mapEntries(whole, span, folded), folded(item), span);
  });
}

function commonEntries([first, ...others]: Value[], span: Span): Value {
  const pairsOf = (value: Value): Value =>
    mapEntries(value, span, (key, member) => list([key, member], span));
  const tests = others.map((other) => membership(pairsOf(other)));
  return distribute([first], span, ([whole]) => {
    if (whole.kind !== 'object') return failure('it is not an object', span);
    const entries = whole.entries.flatMap((entry) => {
      const key: Value = { kind: 'string', value: entry.key, span };
      const verdicts = tests.map((test) => test(list([key, entry.value], span)));
      if (verdicts.includes(false)) return [];
      return [verdicts.includes(undefined) ? { ...entry, value: maybe(entry.value) } : entry];
    });
    return derived(object(entries, span), ...[whole, ...others].map((v) => v.fromInput));
  });
}

function endOf(call: Call, fromEnd: boolean): Value {
  const { span } = call;
  return mapOptions(call.arg(0), (whole) => {
    if (whole.kind === 'string') {
      const start = fromEnd ? Math.max(0, whole.value.length - 1) : 0;
      return sliceOf(whole, start, Math.min(start + 1, whole.value.length));
    }
    const fallback = (): Value => scalar(null, span);
    return memberOf(whole, scalar(Number(fromEnd), span), { span, fromEnd, fallback });
  });
}

/** Text is searched without regard to case, and a list for an equal item. */
function searchable(whole: Data): string | string[] {
  return Array.isArray(whole)
    ? whole.map((item) => JSON.stringify(item))
    : `${whole}`.toLowerCase();
}

function sought(whole: Data, part: Data): string {
  return Array.isArray(whole) ? JSON.stringify(part) : `${part}`.toLowerCase();
}

function range(call: Call): Value {
  const { span } = call;
  const start = call.arg(0);
  const indexes = indexesTo(call.arg(1), span);
  if (start.kind === 'scalar' && start.value === 0) return derived(indexes, start.fromInput);
  const shifted = mapItems(indexes, span, (i) =>
    compute([start, i], span, (a, b) => Number(a) + Number(b)),
  );
  return derived(shifted, start.fromInput);
}

function sliced(call: Call, bounds: (count: number) => [number, number]): Value {
  const { span } = call;
  const count = call.arg(1);
  const known = count.kind === 'scalar' ? bounds(Math.max(0, Number(count.value))) : undefined;
  return mapOptions(call.arg(0), (whole) => {
    if (whole.kind === 'string') {
      return compute([whole, count], whole.span, (text, n) =>
        `${text}`.slice(...bounds(Math.max(0, Number(n)))),
      );
    }
    // A count that a deployment picks may keep any of the items.
    if (!known || count.fromInput) return filter(whole, span, () => undefined);
    return withExactItems(whole, span, (items) => items.slice(...known));
  });
}
