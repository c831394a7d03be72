import { posix } from 'node:path';
import type { Source, Span } from '../source/source.js';
import { parseJson } from '../values/json.js';
import type { Parsed, StringValue, UnknownValue, Value } from '../values/value.js';
import { parseYaml } from '../values/yaml.js';
import { distribute, fingerprintOf } from './data.js';
import { measure } from './measure.js';
import { joinPieces, type Piece } from './places.js';
import type { Scope } from './scope.js';
import { interpolate, piecesOf, sliceOf } from './strings.js';
import { derived, failure, mapOptions, scalar, text, unknown, unknownAt } from './values.js';

export type Syntax = 'json' | 'yaml';

/** The text of the file at `path`, which is relative to `folder`. */
export function fileText(path: Value, folder: string, span: Span, { workspace }: Scope): Value {
  return distribute([path], span, ([name]) => {
    if (name.kind !== 'string') return failure('its path is not text', span);
    const relative = name.value.replaceAll('\\', '/');
    const source = workspace.open(
      posix.isAbsolute(relative) ? relative : posix.join(folder, relative),
    );
    if (typeof source === 'string') return unknown(`${name.value} cannot be read: ${source}`, span);
    return text(source.text, { source, start: 0, end: source.text.length });
  });
}

/** A value as text, from which `decode` gets it back with its spans. */
export function encode(value: Value, span: Span): Value {
  const json = fingerprintOf(value);
  const { unknown: gap, fromInput } = measure(value);
  if (json !== undefined) return derived({ ...text(json, span), encoded: value }, fromInput);
  return { ...unknown(gap?.reason ?? 'it depends on a condition', span), encoded: value };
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

const parsedFiles = { json: new WeakMap<Source, Parsed>(), yaml: new WeakMap<Source, Parsed>() };

function parse(source: Source, syntax: Syntax, span: Span): Value {
  const parser = syntax === 'json' ? parseJson : parseYaml;
  const parsed = parsedFiles[syntax].get(source) ?? parser(source);
  parsedFiles[syntax].set(source, parsed);
  if (!parsed.error) return parsed.values[0] ?? scalar(null, span);
  return unknown(
    `${source.path} is not valid ${syntax.toUpperCase()}: ${parsed.error.message}`,
    span,
  );
}

/** Stands for a piece that is not plain text. Both parsers take it for a placeholder. */
const MARK = /\$\{piece-(\d+)\}/g;

function decodePieces(whole: Piece, syntax: Syntax, span: Span): Value {
  const pieces = piecesOf(whole);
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
