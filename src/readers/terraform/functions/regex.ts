import { createContext, Script } from 'node:vm';
import { once } from '../../../caching/cached.js';
import type { Call } from '../../../evaluator/call.js';
import { compute, type Data, distribute } from '../../../evaluator/data.js';
import { type Budget, spend } from '../../../evaluator/scope.js';
import { interpolate, sliceOf } from '../../../evaluator/strings.js';
import { derived, failure, unknown } from '../../../evaluator/values.js';
import type { Span } from '../../../source/source.js';
import { LIMITS } from '../../../values/limits.js';
import type { Value } from '../../../values/value.js';

/** Go matches in linear time and JavaScript does not, so a match runs against the clock. */
function matchesOf(
  subject: string,
  pattern: string,
  { scope, span }: Call,
): RegExpExecArray[] | Value {
  const stop = spend(scope.budget, 10, span);
  if (stop) return stop;
  const [flagged = '', flags = ''] = /^\(\?([ims]+)\)/.exec(pattern) ?? [];
  const source = pattern.slice(flagged.length).replaceAll('(?P<', '(?<');
  const untranslated = unknown('its regular expression is not worked out', span);
  if (/\[:\w+:\]|\\[pPAzQ]/.test(source)) return untranslated;
  try {
    const match = (): RegExpExecArray[] => [...subject.matchAll(new RegExp(source, `g${flags}`))];
    return isQuick(source, subject) ? match() : timed(match, scope.budget, span);
  } catch (error) {
    if (!(error instanceof SyntaxError)) spend(scope.budget, LIMITS.evaluationSteps, span);
    return untranslated;
  }
}

/** Backtracking needs a repeated group, many quantifiers or a long subject. */
function isQuick(source: string, subject: string): boolean {
  return subject.length < 150 && !/\)[*+{]/.test(source) && source.split(/[*+?{|]/).length <= 3;
}

const clock = once(() => ({ script: new Script('match()'), context: createContext() }));

function timed<T>(match: () => T, budget: Budget, span: Span): T {
  const { script, context } = clock();
  const started = Date.now();
  const result = script.runInContext(Object.assign(context, { match }), {
    timeout: LIMITS.regexMilliseconds,
  });
  // Matches that each stay just inside the limit must not add up either.
  spend(
    budget,
    Date.now() - started > LIMITS.regexMilliseconds / 10 ? LIMITS.evaluationSteps / 10 : 200,
    span,
  );
  return result;
}

function capturesOf(match: RegExpExecArray): Data {
  if (match.groups)
    return Object.fromEntries(Object.entries(match.groups).map(([k, v]) => [k, v ?? null]));
  return match.length > 1 ? match.slice(1).map((capture) => capture ?? null) : match[0];
}

function matching(call: Call, pick: (captures: Data[]) => Data | undefined): Value {
  const { arg, span } = call;
  return distribute([arg(0), arg(1)], span, ([pattern, subject]) => {
    if (pattern.kind !== 'string' || subject.kind !== 'string')
      return failure('it is not text', span);
    const matches = matchesOf(subject.value, pattern.value, call);
    if (!Array.isArray(matches)) return matches;
    const result = compute([], subject.span, () => pick(matches.map(capturesOf)));
    return derived(result, subject.fromInput, pattern.fromInput);
  });
}

export function regex(call: Call): Value {
  return matching(call, (captures) => captures[0]);
}

export function regexall(call: Call): Value {
  return matching(call, (captures) => captures);
}

export function replaceMatches(call: Call, pattern: string): Value {
  const { arg, span } = call;
  return distribute([arg(0), arg(2)], span, ([subject, filling]) => {
    if (subject.kind !== 'string' || filling.kind !== 'string')
      return failure('it is not text', span);
    const matches = matchesOf(subject.value, pattern, call);
    if (!Array.isArray(matches)) return matches;
    const stop = spend(call.scope.budget, matches.length * filling.value.length, span);
    if (stop) return stop;
    const parts: Value[] = [];
    let at = 0;
    for (const match of matches) {
      parts.push(sliceOf(subject, at, match.index));
      for (const [i, part] of filling.value.split(/\$(\{\w+\}|\w+)/).entries()) {
        const name = part.replace(/[{}]/g, '');
        const value = i % 2 === 0 ? part : (match.groups?.[name] ?? match[Number(name)] ?? '');
        parts.push({ kind: 'string', value, span: subject.span });
      }
      at = match.index + match[0].length;
    }
    const result = interpolate(
      [...parts, sliceOf(subject, at, subject.value.length)],
      subject.span,
    );
    return derived(result, subject.fromInput, filling.fromInput);
  });
}
