import type { Source } from '../source/source.js';
import { LIMITS } from './limits.js';
import type { Entry, ListValue, ObjectValue, StringValue, Value } from './value.js';

const SPACE = /[ \t\r\n]*/y;
/** What a string holds up to its end or its first escape. */
const UNESCAPED = /[ !#-[\]-\uffff]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const SCALAR = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;

interface Cursor {
  source: Source;
  text: string;
  at: number;
  values: number;
}

/**
 * A short cut for flawless JSON within the limits, which nearly every file is. It gives up on all
 * else, and leaves that to the library, which is several times slower but can say what is wrong.
 */
export function parseStrict(source: Source): Value | undefined {
  const cursor = { source, text: source.text, at: 0, values: 0 };
  const value = valueAt(cursor, 0);
  return next(cursor) === undefined ? value : undefined;
}

function skip(cursor: Cursor, pattern: RegExp): boolean {
  pattern.lastIndex = cursor.at;
  if (!pattern.test(cursor.text)) return false;
  cursor.at = pattern.lastIndex;
  return true;
}

function next(cursor: Cursor): string | undefined {
  if (cursor.text.charCodeAt(cursor.at) <= 32) skip(cursor, SPACE);
  return cursor.text[cursor.at];
}

function take(cursor: Cursor, mark: string): boolean {
  return next(cursor) === mark && ++cursor.at > 0;
}

function valueAt(cursor: Cursor, depth: number): Value | undefined {
  const first = next(cursor);
  if (++cursor.values > LIMITS.jsonValues || depth >= LIMITS.nesting) return undefined;
  if (first === '"') return stringAt(cursor);
  if (first === '{') return objectAt(cursor, depth + 1);
  if (first === '[') return listAt(cursor, depth + 1);
  const { source, text, at: start } = cursor;
  if (!skip(cursor, SCALAR)) return undefined;
  const span = { source, start, end: cursor.at };
  return { kind: 'scalar', value: JSON.parse(text.slice(start, span.end)), span };
}

function stringAt(cursor: Cursor): StringValue | undefined {
  const { source, text } = cursor;
  const start = ++cursor.at;
  let escaped = false;
  for (skip(cursor, UNESCAPED); text[cursor.at] !== '"'; skip(cursor, UNESCAPED)) {
    if (!skip(cursor, ESCAPE)) return undefined;
    escaped = true;
  }
  const end = cursor.at++;
  const value = escaped ? JSON.parse(text.slice(start - 1, end + 1)) : text.slice(start, end);
  return { kind: 'string', value, span: { source, start, end } };
}

function listAt(cursor: Cursor, depth: number): ListValue | undefined {
  const start = cursor.at++;
  const items: Value[] = [];
  while (!take(cursor, ']')) {
    const item = (items.length === 0 || take(cursor, ',')) && valueAt(cursor, depth);
    if (!item) return undefined;
    items.push(item);
  }
  return { kind: 'list', items, span: { source: cursor.source, start, end: cursor.at } };
}

function objectAt(cursor: Cursor, depth: number): ObjectValue | undefined {
  const start = cursor.at++;
  const entries: Entry[] = [];
  while (!take(cursor, '}')) {
    if (entries.length > 0 && !take(cursor, ',')) return undefined;
    const key = next(cursor) === '"' && stringAt(cursor);
    const value = key && take(cursor, ':') && valueAt(cursor, depth);
    if (!key || !value) return undefined;
    entries.push({ key: key.value, keySpan: key.span, value });
  }
  return { kind: 'object', entries, span: { source: cursor.source, start, end: cursor.at } };
}
