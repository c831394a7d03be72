import type { Reading } from '../../../roles/role.js';
import { type Decoded, HOLE, replaced } from '../decoded.js';
import { definesRole, rolesInLiteral } from '../literal.js';
import { joined, unlessSwallowed, withinLimits } from '../readings.js';
import { type Word, wordsOf } from './words.js';

/** Scripts inside scripts, as in `bash -c` or a here-document given to `ssh`. */
const INNER_SCRIPTS = 3;
const JQ_STRING = String.raw`"(?:[^"\\\r\n]|\\.){0,400}"`;
const JQ_TERM = String.raw`(?:${JQ_STRING}|\$?[\w.]{1,80})`;
const JQ_TOKEN = new RegExp(
  String.raw`(?<computed>\((?:[^()]|\([^()]{0,400}\)){0,400}\)|${JQ_TERM}(?:\s{0,80}\+\s{0,80}${JQ_TERM}){1,20})` +
    String.raw`|${JQ_STRING}|(?<key>\b\w{1,80})(?=\s{0,80}:)`,
  'g',
);

/** The roles that a shell script writes out as JSON. */
export function shellRoles(script: Decoded, label: string, depth: number = 0): Reading {
  const defines = definesRole(script);
  const read = (word: Word): Reading => {
    const { value, command } = word;
    if (depth < INNER_SCRIPTS && !/^\s*[{[]/.test(value.text) && definesRole(value)) {
      // It may as well be a usage message, so what is broken in it is not reported.
      return { roles: shellRoles(value, label, depth + 1).roles, unreadable: [] };
    }
    return rolesInLiteral(printedBy(word), { label, defines, program: command === 'jq' });
  };
  return withinLimits(script, () => {
    const { words, unclosed } = wordsOf(script);
    // A here-document given to `:` is the shell's block comment.
    const readings = words
      .filter(({ value, command }) => command !== ':' && /actions|permissions/i.test(value.text))
      .map(read);
    return unlessSwallowed(joined(readings), script, unclosed);
  });
}

/** The text that comes of a word, where its command has a notation of its own. */
function printedBy({ value, command }: Word): Decoded {
  const text = replaced(value, /^(?:[\w-]+\+?=)+/g, () => '');
  if (command === 'echo') return replaced(text, /\\[\\nrt]/g, ([it]) => (it === '\\\\' ? it : ' '));
  if (command === 'printf') {
    return replaced(text, /\\[nrt]|%[sbdq]/g, ([it]) => (it[0] === '%' ? HOLE : ' '));
  }
  if (command !== 'jq') return text;
  return replaced(text, JQ_TOKEN, ({ 0: token, groups }) => {
    if (groups?.computed || token.includes('\\(')) return HOLE;
    return groups?.key ? `"${token}"` : token;
  });
}
