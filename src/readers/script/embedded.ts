import { findRoles } from '../../roles/find.js';
import type { Reading, Role } from '../../roles/role.js';
import { type Span, textOf } from '../../source/source.js';
import { parseJson } from '../../values/json.js';
import type { Parsed, Value } from '../../values/value.js';
import { seemsToDefineRole } from '../documents.js';
import { type Decoded, HOLE, replaced } from './decoded.js';

export const FILLED_IN = 'part of it is filled in at run time';
/** The key that a hole gets where it stands for whole members of an object. */
const MEMBERS = HOLE + HOLE;
const PYTHON: Record<string, string> = { True: 'true', False: 'false', None: 'null' };
const TOKEN =
  /["']|\\.|\/\/|\/\*|\*\/|[\r\n{}[\],:]|\b(?:True|False|None)\b|\$[A-Za-z_]\w*|\uffff(?:\s*\uffff){0,99}/g;

export interface Embedded extends Parsed {
  /** Holes that stand for whole members of an object. */
  gaps: Span[];
}

/** JSON inside another language's string. Spans lie in the real file; a hole is an unknown value. */
function parseEmbedded(written: Decoded): Embedded {
  const json = asJson(written);
  const { source } = json.spanAt(0, 0);
  const { values, error } = parseJson({ ...source, text: json.text });
  const real = ({ start, end }: Span): Span => json.spanAt(start, end);
  const gaps: Span[] = [];

  const relocate = (value: Value): Value => {
    const span = real(value.span);
    if (value.kind === 'list') return { ...value, items: value.items.map(relocate), span };
    if (value.kind === 'choice') return { ...value, options: value.options.map(relocate), span };
    if (value.kind === 'object') {
      const entries = value.entries.flatMap(({ key, keySpan, value: child }) => {
        if (!key.includes(HOLE)) return [{ key, keySpan: real(keySpan), value: relocate(child) }];
        gaps.push(real(keySpan));
        return [];
      });
      return { ...value, entries, span };
    }
    const open = value.kind === 'string' && value.value.includes(HOLE);
    return open ? { kind: 'unknown', reason: FILLED_IN, span } : { ...value, span };
  };
  return {
    values: values.map(relocate),
    error: error && { ...error, span: real(error.span) },
    gaps,
  };
}

/** The roles in a string that holds JSON. Broken JSON is reported only if it seems to be a role. */
export function embeddedRoles(written: Decoded, label: string): Reading {
  if (!/^\s*[{[]/.test(written.text)) return { roles: [], unreadable: [] };
  const { values, error, gaps } = parseEmbedded(written);
  const roles = values.flatMap((value) => findRoles(value, label)).map(namedAsWritten);
  let next = 0;
  for (const { span, unresolved } of roles) {
    for (; next < gaps.length && gaps[next].start < span.end; next++) {
      if (gaps[next].start >= span.start) unresolved.push({ span: gaps[next], reason: FILLED_IN });
    }
  }
  if (!error) return { roles, unreadable: [] };
  // A query such as `{actions: permissions[0].actions}` has a role's keys, but no list.
  const listed = /actions\S{0,2}\s*(?:[:=]\s*)?\[\s*\S?(?:\w+\.\w|\*|\uffff)/i.test(written.text);
  const meant =
    listed && (roles.length > 0 || seemsToDefineRole(written.text.replaceAll('\\', '')));
  return {
    roles: roles.filter(({ span }) => span.end < error.span.start),
    unreadable: meant ? [error] : [],
  };
}

/** A name such as `$PREFIX operator` tells the author more than the file's name does. */
export function namedAsWritten(role: Role): Role {
  const name = role.definition?.name;
  const written = name?.kind === 'unknown' ? textOf(name.span) : '';
  return /^[^\r\n]{1,80}$/.test(written) && written.includes('$')
    ? { ...role, name: written }
    : role;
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
  const value = member ? `"${MEMBERS}":0` : `"${HOLE}"`;
  return `${'{[,:'.includes(before) ? '' : ','}${value}${'}],:'.includes(after) ? '' : ','}`;
}
