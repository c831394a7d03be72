import type { Span } from '../source/source.js';
import { LIMITS } from '../values/limits.js';
import { isNull, type StringValue, type UnknownValue, type Value } from '../values/value.js';
import { numeral } from '../wording/words.js';
import { combinations } from './data.js';
import { measure } from './measure.js';
import { type Piece, spanWithin } from './places.js';
import { derived, failure, text, unknown, unknownAt } from './values.js';

export function tooLarge(span: Span): UnknownValue {
  return unknown(`it grows past the limit of ${numeral(LIMITS.valueSize)} values`, span);
}

/** Strings joined end to end. With an unknown part, the whole is unknown but keeps its pieces. */
export function interpolate(parts: Value[], span: Span): Value {
  if (parts.reduce((size, part) => size + measure(part).size, 0) > LIMITS.valueSize) {
    return tooLarge(span);
  }
  return combinations(parts, span, (some) => {
    const pieces = some.flatMap(piecesOf).filter((p) => p.kind !== 'string' || p.value !== '');
    const inputs = new Set(some.map((part) => part.fromInput));
    if (pieces.length === 1) return derived(pieces[0], ...inputs);
    const gaps = pieces.filter((piece) => piece.kind === 'unknown');
    const gap = gaps.find((piece) => piece.failed) ?? gaps[0];
    if (gap)
      return { ...unknown(gap.reason, span), failed: gap.failed, fromInput: gap.fromInput, pieces };
    const value = pieces.map((piece) => (piece as StringValue).value).join('');
    return derived({ kind: 'string', value, span, pieces }, ...inputs);
  });
}

export function piecesOf(value: Value): Piece[] {
  if (value.kind === 'string' || value.kind === 'unknown') return value.pieces ?? [value];
  if (value.kind === 'scalar' && !isNull(value)) return [text(`${value.value}`, value.span)];
  return [{ ...failure('a value in it is not text', value.span), fromInput: value.fromInput }];
}

export function sliceOf(whole: StringValue, start: number, end: number): StringValue {
  const part = text(whole.value.slice(start, end), spanWithin(whole, start, end));
  return { ...part, fromInput: whole.fromInput };
}

/** Go and .NET change case letter by letter, so `ß` never becomes `SS`. */
export function upperCase(whole: string): string {
  return whole.replace(/[a-z]+|\P{ASCII}/gu, (part) =>
    part.toUpperCase().length === part.length ? part.toUpperCase() : part,
  );
}

export function lowerCase(whole: string): string {
  return whole.replace(/[A-Z]+|\P{ASCII}/gu, (part) => part.toLowerCase().slice(0, part.length));
}

/** The stretches between the separators, each with its own span. */
export function splitAt(whole: StringValue, separators: string[]): StringValue[] {
  const { value } = whole;
  const parts: StringValue[] = [];
  const real = separators.filter(Boolean);
  if (real.length === 0) {
    return [...value.matchAll(/./gsu)].map((c) => sliceOf(whole, c.index, c.index + c[0].length));
  }
  let start = 0;
  for (let at = 0; at < value.length && parts.length <= LIMITS.valueSize; ) {
    const separator = real.find((each) => value.startsWith(each, at));
    if (separator) parts.push(sliceOf(whole, start, at));
    at += separator?.length ?? 1;
    if (separator) start = at;
  }
  return [...parts, sliceOf(whole, start, value.length)];
}

/** Replaces plain text. A file's text keeps its spans, even around an unknown replacement. */
export function replaced(whole: Value, search: Value, replacement: Value, span: Span): Value {
  return combinations([whole, search, replacement], span, ([subject, sought, filling]) => {
    if (sought.kind === 'unknown') return unknownAt(sought, span);
    if (sought.kind !== 'string') return failure('what it looks for is not text', span);
    if (sought.value === '') return unknown('it replaces the empty string', span);
    const parts = piecesOf(subject).flatMap((piece): Value[] => {
      if (piece.kind === 'unknown') return [piece];
      return splitAt(piece, [sought.value]).flatMap((part, i) =>
        i > 0 ? [filling, part] : [part],
      );
    });
    // What is sought may straddle two pieces, and is then found only in the whole.
    if (subject.kind === 'string' && subject.pieces) {
      const found = (parts.length - subject.pieces.length) / 2;
      const flat = { ...subject, pieces: undefined };
      if (subject.value.split(sought.value).length - 1 > found)
        return replaced(flat, sought, filling, span);
    }
    return derived(interpolate(parts, subject.span), subject.fromInput, sought.fromInput);
  });
}
