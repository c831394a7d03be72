import { stretchAt } from '../collections/sorted.js';
import type { Span } from '../source/source.js';
import type { StringValue, UnknownValue } from '../values/value.js';

export type Piece = StringValue | UnknownValue;

/** Text put together from pieces, with the way back to where each stretch is written. */
interface Joined {
  text: string;
  spanAt(start: number, end: number): Span;
}

/** `standIn` gives the text for a piece that is unknown, or that is a value in its own right. */
export function joinPieces(pieces: Piece[], standIn?: (index: number) => string): Joined {
  const plain = (piece: Piece): piece is StringValue =>
    piece.kind === 'string' && !(standIn && piece.encoded);
  const texts = pieces.map((piece, index) =>
    plain(piece) ? piece.value : (standIn?.(index) ?? ''),
  );
  const starts = [0];
  for (const each of texts) starts.push(starts[starts.length - 1] + each.length);

  const pieceAt = (offset: number): number =>
    Math.min(stretchAt(starts, offset), pieces.length - 1);
  const within = (start: number, end: number): Span => {
    const index = pieceAt(start);
    const piece = pieces[index];
    return plain(piece)
      ? spanWithin(piece, start - starts[index], end - starts[index])
      : piece.span;
  };
  const spanAt = (start: number, end: number): Span => {
    const around = pieceAt(start - 1) !== pieceAt(end);
    const filled =
      pieceAt(start) !== pieceAt(Math.max(start, end - 1)) || !plain(pieces[pieceAt(start)]);
    if (!around || !filled) return within(start, end);
    // What surrounds it belongs to the template, whatever was filled in between.
    const [open, close] = [within(Math.max(0, start - 1), start), within(end, end + 1)];
    if (open.source !== close.source || open.end > close.start) return within(start, end);
    return { source: open.source, start: open.end, end: close.start };
  };
  return { text: texts.join(''), spanAt };
}

const joins = new WeakMap<Piece[], Joined>();

/** Where a stretch of a string was written, as nearly as can be told. */
export function spanWithin(whole: StringValue, from: number, to: number): Span {
  const { value, span, pieces } = whole;
  const [start, end] = [from, to].map((at) => Math.max(0, Math.min(at, value.length)));
  if (pieces?.length) {
    if (end - start === value.length) return span;
    const joined = joins.get(pieces) ?? joinPieces(pieces);
    joins.set(pieces, joined);
    return joined.spanAt(start, end);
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
    const character = written[at] === '\r' && value[offsets.length] === '\n' ? '\n' : written[at];
    if (escaped || character === value[offsets.length]) offsets.push(at);
    at += escaped ? 2 : 1;
  }
  const alignment = offsets.length === value.length ? [...offsets, at] : undefined;
  alignments.set(literal, alignment);
  return alignment;
}
