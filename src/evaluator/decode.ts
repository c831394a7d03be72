import type { Source, Span } from '../source/source.js';
import { parseJson } from '../values/json.js';
import type { Parsed, StringValue, UnknownValue, Value } from '../values/value.js';
import { compareText } from '../wording/words.js';
import { merged } from './collections.js';
import { toData } from './data.js';
import { measure } from './measure.js';
import { joinPieces, type Piece } from './places.js';
import { interpolate, piecesOf, sliceOf } from './strings.js';
import {
  choice,
  derived,
  failure,
  mapOptions,
  scalar,
  text,
  unknown,
  unknownAt,
} from './values.js';

/** JSON, or a parser of YAML as one tool reads it. */
export type Syntax = 'json' | ((source: Source) => Parsed);

/** A value as JSON, from which `decode` gets it back with its spans. */
export function encode(value: Value, span: Span, keys: 'sorted' | 'as written'): Value {
  const { unknown: gap, fromInput } = measure(value);
  if (toData(value) === undefined) {
    return { ...unknown(gap?.reason ?? 'it depends on a condition', span), encoded: value };
  }
  return derived({ ...text(jsonOf(value, keys === 'sorted'), span), encoded: value }, fromInput);
}

/** `JSON.stringify` would put the keys that are numbers first. */
function jsonOf(value: Value, sorted: boolean): string {
  if (value.kind === 'list') return `[${value.items.map((item) => jsonOf(item, sorted))}]`;
  if (value.kind !== 'object') return JSON.stringify(toData(value));
  const { entries } = value;
  const ordered = sorted ? entries.toSorted((a, b) => compareText(a.key, b.key)) : entries;
  return `{${ordered.map((entry) => `${JSON.stringify(entry.key)}:${jsonOf(entry.value, sorted)}`)}}`;
}

/** Parses a string, even one with unknown pieces. Each value keeps the place where it was written. */
export function decode(value: Value, syntax: Syntax, span: Span): Value {
  return mapOptions(value, (option) => {
    if (option.kind !== 'string' && option.kind !== 'unknown')
      return failure('it is not text', span);
    if (option.encoded) return derived(option.encoded, option.fromInput);
    if (option.kind === 'unknown' && !option.pieces) return unknownAt(option, span);
    const { source } = option.span;
    const isFile = option.kind === 'string' && option.value === source.text;
    return derived(
      isFile ? parse(source, syntax, span) : decodePieces(option, syntax, span),
      option.fromInput,
    );
  });
}

const parsedFiles = new WeakMap<Source, Map<Syntax, Parsed>>();

function parse(source: Source, syntax: Syntax, span: Span): Value {
  const bySyntax = parsedFiles.get(source) ?? new Map<Syntax, Parsed>();
  const parsed = bySyntax.get(syntax) ?? parseAs(source, syntax);
  parsedFiles.set(source, bySyntax.set(syntax, parsed));
  const { values, error } = parsed;
  if (error) {
    const name = syntax === 'json' ? 'JSON' : 'YAML';
    return unknown(`${source.path} is not valid ${name}: ${error.message}`, span);
  }
  if (values.length === 1) return values[0];
  return choice([values[0] ?? scalar(null, span), failure('it is not one document', span)], span);
}

function parseAs(source: Source, syntax: Syntax): Parsed {
  const parsed = syntax === 'json' ? parseJson(source) : syntax(source);
  return parsed.error ? parsed : { values: parsed.values.map(withLastOfEachKey) };
}

function withLastOfEachKey(value: Value): Value {
  if (value.kind === 'list') return { ...value, items: value.items.map(withLastOfEachKey) };
  if (value.kind !== 'object') return value;
  const all = value.entries.map((entry) => ({ ...entry, value: withLastOfEachKey(entry.value) }));
  const repeats = new Set(all.map(({ key }) => key)).size < all.length;
  return { ...value, entries: repeats ? merged(all) : all };
}

/** Stands for a piece that is not plain text. Both parsers take it for a placeholder. */
const MARK = /\$\{piece-(\d+)\}/g;

const decodedJson = new WeakMap<Piece[], Value>();

/** A template that is rendered alike many times gives the same pieces. */
function decodePieces(whole: Piece, syntax: Syntax, span: Span): Value {
  const pieces = piecesOf(whole);
  const earlier = syntax === 'json' ? decodedJson.get(pieces) : undefined;
  const value = earlier ?? parsePieces(pieces, syntax, span);
  if (syntax === 'json' && value.kind !== 'unknown') decodedJson.set(pieces, value);
  return value;
}

function parsePieces(pieces: Piece[], syntax: Syntax, span: Span): Value {
  const { text: joined, spanAt } = joinPieces(pieces, (index) => `\${piece-${index}}`);
  const source = { ...pieces[0].span.source, text: joined };
  const place = ({ start, end }: Span): Span => spanAt(start, end);
  return restore(parse(source, syntax, span), source, place, pieces);
}

function restore(
  value: Value,
  parsed: Source,
  place: (span: Span) => Span,
  pieces: Piece[],
): Value {
  if (value.span.source !== parsed) return value;
  const span = place(value.span);
  const again = (inner: Value): Value => restore(inner, parsed, place, pieces);
  if (value.kind === 'list') return { ...value, span, items: value.items.map(again) };
  if (value.kind === 'choice') return { ...value, span, options: value.options.map(again) };
  if (value.kind === 'object') {
    const entries = value.entries.map((e) => ({
      ...e,
      keySpan: place(e.keySpan),
      value: again(e.value),
    }));
    return { ...value, span, entries };
  }
  return value.kind === 'string' ? filledIn({ ...value, span }, pieces) : { ...value, span };
}

function filledIn(string: StringValue, pieces: Piece[]): Value {
  const parts: (StringValue | UnknownValue)[] = [];
  let at = 0;
  for (const { 0: mark, 1: number, index } of string.value.matchAll(MARK)) {
    const piece = pieces[Number(number)];
    if (!piece) continue;
    if (mark === string.value) return piece.encoded ?? piece;
    parts.push(sliceOf(string, at, index), piece);
    at = index + mark.length;
  }
  if (at === 0) return string;
  return interpolate([...parts, sliceOf(string, at, string.value.length)], string.span);
}
