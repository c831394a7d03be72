import { RE2JS, RE2JSException } from 're2js';
import { distribute } from '../../../evaluator/data.js';
import type { Call } from '../../../evaluator/model.js';
import { spend } from '../../../evaluator/scope.js';
import { interpolate, sliceOf } from '../../../evaluator/strings.js';
import {
  derived,
  failure,
  list,
  record,
  scalar,
  text,
  unknown,
} from '../../../evaluator/values.js';
import { LIMITS } from '../../../values/limits.js';
import type { StringValue, Value } from '../../../values/value.js';

interface Match {
  start: number;
  end: number;
  /** The whole match, then each group. Undefined for a group that took no part. */
  groups: (StringValue | undefined)[];
}

interface Search {
  matches: Match[];
  groupCount: number;
  names: Map<string, number>;
}

/** Where a match lies, then each of its groups. */
type Bounds = [start: number, end: number][];

/** Each instance of a module takes the same ids apart, often with one call for each group. */
const recent = new Map<string, Bounds[]>();
const [MOST_RECENT, LONGEST_RECENT] = [5_000, 300];

/** The last pattern, since a loop tries one on each of its items. */
let compiled: RE2JS | undefined;

function compile(pattern: string): RE2JS | undefined {
  try {
    if (compiled?.pattern() !== pattern) compiled = RE2JS.compile(pattern);
    return compiled;
  } catch (error) {
    if (error instanceof RE2JSException) return undefined;
    throw error;
  }
}

function search(subject: StringValue, pattern: string, call: Call, most: number): Search | Value {
  const { scope, span } = call;
  if (pattern.length > LIMITS.regexCharacters) {
    return unknown(
      `its regular expression is longer than the limit of ${LIMITS.regexCharacters} characters`,
      span,
    );
  }
  const expression = compile(pattern);
  if (!expression) return failure('its regular expression is not valid', span);
  const { length } = subject.value;
  const stop = spend(scope.budget, 10 + ((length + 10) * expression.programSize()) / 100, span);
  if (stop) return stop;
  const key = JSON.stringify([pattern, subject.value, most]);
  const found = recent.get(key) ?? boundsOf(expression, subject.value, call, most);
  if ('kind' in found) return found;
  if (recent.size >= MOST_RECENT) recent.clear();
  if (length < LONGEST_RECENT) recent.set(key, found);
  const matches = found.map((bounds) => ({
    start: bounds[0][0],
    end: bounds[0][1],
    groups: bounds.map(([from, to]) => (from < 0 ? undefined : sliceOf(subject, from, to))),
  }));
  const names = new Map(Object.entries(expression.namedGroups()));
  return { matches, groupCount: expression.groupCount(), names };
}

function boundsOf(expression: RE2JS, subject: string, call: Call, most: number): Bounds[] | Value {
  const { scope, span } = call;
  const groupCount = expression.groupCount();
  const matcher = expression.matcher(subject);
  const found: Bounds[] = [];
  const deadline = Date.now() + LIMITS.regexMilliseconds;
  while (found.length < most && matcher.find()) {
    // One match takes linear time, but each of many may read the rest of the text.
    const steps = Date.now() > deadline ? LIMITS.evaluationSteps : 1 + groupCount;
    const late = spend(scope.budget, steps, span);
    if (late) return late;
    // Go skips an empty match that touches the one before.
    if (matcher.start() === matcher.end() && found.at(-1)?.[0][1] === matcher.start()) continue;
    found.push(
      Array.from({ length: groupCount + 1 }, (_, i) => [matcher.start(i), matcher.end(i)]),
    );
  }
  return found;
}

function matching(call: Call, most: number, pick: (captures: Value[]) => Value): Value {
  const { arg, span } = call;
  return distribute([arg(0), arg(1)], span, ([pattern, subject]) => {
    if (pattern.kind !== 'string' || subject.kind !== 'string')
      return failure('it is not text', span);
    const found = search(subject, pattern.value, call, most);
    if ('kind' in found) return found;
    const { matches, groupCount, names } = found;
    if (names.size > 0 && names.size < groupCount)
      return failure('only some of its groups have names', span);
    const captures = matches.map(({ groups }) => {
      const values = groups.map((group) => group ?? scalar(null, span));
      if (names.size === 0) return groupCount === 0 ? values[0] : list(values.slice(1), span);
      return record(Object.fromEntries([...names].map(([name, i]) => [name, values[i]])), span);
    });
    return derived(pick(captures), subject.fromInput, pattern.fromInput);
  });
}

export function regex(call: Call): Value {
  return matching(call, 1, ([first]) => first ?? failure('its pattern matches nothing', call.span));
}

export function regexall(call: Call): Value {
  return matching(call, Infinity, (captures) => list(captures, call.span));
}

export function replaceMatches(call: Call, pattern: string): Value {
  const { arg, span } = call;
  return distribute([arg(0), arg(2)], span, ([subject, filling]) => {
    if (subject.kind !== 'string' || filling.kind !== 'string')
      return failure('it is not text', span);
    const found = search(subject, pattern, call, Infinity);
    if ('kind' in found) return found;
    const stop = spend(call.scope.budget, found.matches.length * filling.value.length, span);
    if (stop) return stop;
    const parts: Value[] = [];
    let at = 0;
    for (const { start, end, groups } of found.matches) {
      const filled = filling.value.replace(/\$(?:\$|\{(\w+)\}|(\w+))/g, (_, braced, bare) => {
        const name: string | undefined = braced ?? bare;
        return name === undefined
          ? '$'
          : (groups[found.names.get(name) ?? Number(name)]?.value ?? '');
      });
      parts.push(sliceOf(subject, at, start), text(filled, subject.span));
      at = end;
    }
    const result = interpolate(
      [...parts, sliceOf(subject, at, subject.value.length)],
      subject.span,
    );
    return derived(result, subject.fromInput, filling.fromInput);
  });
}
