import type { Span } from '../../text/source.js';
import { numeral } from '../../text/words.js';
import { LIMITS } from '../limits.js';
import { isNull, type StringValue, type UnknownValue, type Value } from '../value.js';
import { combinations } from './data.js';
import { measure } from './measure.js';
import { derived, failure, text, unknown } from './values.js';

export type Piece = StringValue | UnknownValue;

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
    if (gap) return { kind: 'unknown', reason: gap.reason, failed: gap.failed, span, pieces };
    const value = pieces.map((piece) => (piece as StringValue).value).join('');
    return derived({ kind: 'string', value, span, pieces }, ...inputs);
  });
}

export function piecesOf(value: Value): Piece[] {
  if (value.kind === 'string' || value.kind === 'unknown') return value.pieces ?? [value];
  if (value.kind === 'scalar' && !isNull(value)) return [text(`${value.value}`, value.span)];
  return [failure('a value in it is not text', value.span)];
}

const alignments = new WeakMap<StringValue, number[] | undefined>();

/** Where each character of a literal is written, given escapes and indentation that it lost. */
function alignmentOf(literal: StringValue): number[] | undefined {
  if (alignments.has(literal)) return alignments.get(literal);
  const { value, span } = literal;
  const written = span.source.text;
  const offsets: number[] = [];
  let at = span.start;
  while (offsets.length < value.length && at < span.end) {
    const escaped = written[at] === '\\' && /[\n\r\t"'\\]/.test(value[offsets.length]);
    if (escaped || written[at] === value[offsets.length]) offsets.push(at);
    at += escaped ? 2 : 1;
  }
  const alignment = offsets.length === value.length ? [...offsets, at] : undefined;
  alignments.set(literal, alignment);
  return alignment;
}

/** Where a stretch of a string was written, as nearly as can be told. */
export function spanWithin(whole: StringValue, start: number, end: number): Span {
  const { value, span, pieces } = whole;
  if (pieces) {
    let offset = 0;
    for (const piece of pieces as StringValue[]) {
      const next = offset + piece.value.length;
      if (start >= offset && end <= next) return spanWithin(piece, start - offset, end - offset);
      offset = next;
    }
    return span;
  }
  const { source } = span;
  if (span.end - span.start === value.length) {
    return { source, start: span.start + start, end: span.start + end };
  }
  const offsets = alignmentOf(whole);
  if (!offsets) return span;
  return {
    source,
    start: offsets[start],
    end: end > start ? offsets[end - 1] + 1 : offsets[start],
  };
}

export function sliceOf(whole: StringValue, start: number, end: number): StringValue {
  const part = text(whole.value.slice(start, end), spanWithin(whole, start, end));
  return { ...part, fromInput: whole.fromInput };
}

/** The stretches between the separators, each with its own span. */
export function splitAt(whole: StringValue, separators: string[]): StringValue[] {
  const { value } = whole;
  const parts: StringValue[] = [];
  const real = separators.filter(Boolean);
  if (real.length === 0) return value.split('').map((_, at) => sliceOf(whole, at, at + 1));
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
    if (sought.kind !== 'string') return sought.kind === 'unknown' ? sought : piecesOf(sought)[0];
    const parts = piecesOf(subject).flatMap((piece): Value[] =>
      piece.kind === 'unknown'
        ? [piece]
        : splitAt(piece, [sought.value]).flatMap((part, i) => (i > 0 ? [filling, part] : [part])),
    );
    // The sought text may straddle two pieces.
    const straddles = subject.kind === 'string' && subject.pieces && sought.value.length > 1;
    if (
      straddles &&
      subject.value.split(sought.value).length > 1 + (parts.length - piecesOf(subject).length) / 2
    ) {
      return replaced(text(subject.value, subject.span), sought, filling, span);
    }
    return derived(interpolate(parts, subject.span), subject.fromInput, sought.fromInput);
  });
}
