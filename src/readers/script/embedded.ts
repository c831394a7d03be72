import type { Span } from '../../source/source.js';
import { parseJson } from '../../values/json.js';
import type { Entry, Parsed, Value } from '../../values/value.js';
import { type Decoded, HOLE, replaced } from './decoded.js';

export const FILLED_IN = 'part of it is filled in at run time';
const PYTHON: Record<string, string> = { True: 'true', False: 'false', None: 'null' };
const TOKEN =
  /["']|\\.|\/\/|\/\*|\*\/|[\r\n{}[\],:]|\b(?:True|False|None)\b|\$[A-Za-z_]\w*|\uffff(?:\s*\uffff){0,99}/g;

/** The start of a list of grants, in JSON or in a `jq` program. */
const GRANTS =
  /(?:"|\.|[{,]\s{0,80})((?:data)?actions)"?\s{0,80}(?::|[+|]?=[. +]{0,8})\s{0,80}\[/gi;
const ITEM = /(?:[\s,]|\\n)*"([^"\r\n]*)"/y;

/** JSON inside another language's string. Spans lie in the real file; a hole is an unknown value. */
export function parseEmbedded(written: Decoded): Parsed {
  const json = asJson(written);
  const { source } = json.spanAt(0, 0);
  const { values, error } = parseJson({ ...source, text: json.text });
  const real = ({ start, end }: Span): Span => json.spanAt(start, end);

  const relocate = (value: Value): Value => {
    const span = real(value.span);
    if (value.kind === 'string') return stringAt(value.value, span);
    if (value.kind === 'list') return { ...value, items: value.items.map(relocate), span };
    if (value.kind === 'choice') return { ...value, options: value.options.map(relocate), span };
    if (value.kind !== 'object') return { ...value, span };
    const entries = value.entries.map(({ key, keySpan, value: child }): Entry => {
      const name = stringAt(key, real(keySpan));
      const entry = { key, keySpan: name.span, value: relocate(child) };
      return name.kind === 'unknown' ? { ...entry, key: '', unknownKey: name } : entry;
    });
    return { ...value, entries, span };
  };
  return { values: values.map(relocate), error: error && { ...error, span: real(error.span) } };
}

/** The lists of grants in text that is no JSON yet: a piece of it, or a program that writes it. */
export function grantsInPiece({ text, spanAt }: Decoded): Entry[] {
  return Array.from(text.matchAll(GRANTS), ({ 0: start, 1: key, index }) => {
    const span = spanAt(index + start.indexOf(key), index + start.length);
    const items: Value[] = [];
    ITEM.lastIndex = index + start.length;
    for (let item = ITEM.exec(text); item; item = ITEM.exec(text)) {
      const end = ITEM.lastIndex - 1;
      items.push(stringAt(item[1], spanAt(end - item[1].length, end)));
    }
    return { key, keySpan: span, value: { kind: 'list', items, span } };
  });
}

function stringAt(value: string, span: Span): Value {
  if (value.includes(HOLE)) return { kind: 'unknown', reason: FILLED_IN, span };
  return { kind: 'string', value, span };
}

/**
 * Turns what the Azure CLI also takes into JSON (Python's quotes and constants, quotes escaped
 * for Windows), and makes each hole outside a string a string of its own.
 */
function asJson(written: Decoded): Decoded {
  const escaped = /^[\s{[]*\\"/.test(written.text);
  const decoded = escaped ? replaced(written, /\\(["\\])/g, (match) => match[1]) : written;
  const open: string[] = [];
  let closer = '';
  return replaced(decoded, TOKEN, ({ 0: token, index }) => {
    if (closer) {
      const quoted = closer === '"' || closer === "'";
      const single = closer === "'";
      if (token === closer || (closer !== '*/' && /[\r\n]/.test(token[0]))) closer = '';
      if (quoted && token === `\\${HOLE}`) return HOLE;
      if (!single) return token;
      return { "'": '"', '"': '\\"', "\\'": "'" }[token] ?? token;
    }
    if (token === '"' || token === "'") closer = token;
    else if (token === '//') closer = '\n';
    else if (token === '/*') closer = '*/';
    else if (token === '{' || token === '[') open.push(token);
    else if (token === '}' || token === ']') open.pop();
    else if (token[0] === HOLE || token[0] === '$') {
      return standIn(decoded.text, index, index + token.length, open.at(-1));
    }
    return token === "'" ? '"' : (PYTHON[token] ?? token);
  });
}

/** A hole may bring its own commas, or be any number of an object's members. */
function standIn(text: string, start: number, end: number, container?: string): string {
  if (!container) return '';
  let from = start - 1;
  while (/\s/.test(text[from] ?? '')) from--;
  let to = end;
  while (/\s/.test(text[to] ?? '')) to++;
  const [before, after] = [text[from], text[to] ?? ''];
  const member = container === '{' && before !== ':' && after !== ':';
  const value = member ? `"${HOLE}":0` : `"${HOLE}"`;
  return `${'{[,:'.includes(before) ? '' : ','}${value}${'}],:'.includes(after) ? '' : ','}`;
}
