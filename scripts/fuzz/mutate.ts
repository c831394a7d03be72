import type { Random } from '../../src/analysis/discover/random.js';

/** Pieces of syntax that are likely to upset a parser or the evaluator. */
const PIECES = [
  ...'{}[]()<>"\'`\\/*$@#%&|:;,.=?!-~^ \t\n\r\0',
  ...['${', '%{', '{{', '}}', '$(', '/*', '*/', '//', '<#', '#>', "'''", '@"\n', '\n"@', '<<EOF\n'],
  ...['...', '=>', '::', '??', '.?', '[*]', '[0]', '[-1]', '[^1]', '1e999', '-1', '999999999'],
  ...['null', 'true', '""', "''", '[]', '{}', 'for ', ' in ', 'if ', '&a ', '*a', '<<: ', '---\n'],
  ...['__proto__', 'constructor', 'toString', 'actions', 'concat(', 'range(0, 9999)', 'format('],
  ...['\\u0041', '\\u{110000}', '\\U99999999', '\ud800', '\u{1f600}', '\ufeff', '\u0130', '\u201d'],
];

/** What a CI runner or a terminal acts on, as it is and as a string's escapes spell it. */
const COMMANDS = [
  ...['::error::x', '\n::error::x', '\\n::error::x', '\\r::error::x', '`n::error::x'],
  ...['##[error]x', '##vso[task.complete]', '\x1b[2J', '\\u001b[2J', '\u009b2J', '\u202e'],
];

/** Enough for a step that is quadratic in a text's length to take seconds. */
const LONG = 100_000;

const STRING = /(?<=["'])[\w/*@(][^"'\n]*(?=["'])/g;
const TOKEN = /"[^"\n]*"|'[^'\n]*'|[\w.$]+/g;

type Mutation = (text: string, random: Random, donor: string) => string;

const splice = (text: string, at: number, length: number, piece: string): string =>
  text.slice(0, at) + piece + text.slice(at + length);

function someToken(
  text: string,
  random: Random,
  shape: RegExp = TOKEN,
): { at: number; token: string } {
  const tokens = [...text.matchAll(shape)];
  const match = tokens[random(tokens.length)];
  return { at: match?.index ?? 0, token: match?.[0] ?? '' };
}

function replaceToken(text: string, random: Random, by: (token: string) => string): string {
  const { at, token } = someToken(text, random);
  return splice(text, at, token.length, by(token));
}

const stretch = (text: string, random: Random): string =>
  text.slice(random(text.length)).slice(0, random(80));
const piece = (random: Random): string => PIECES[random(PIECES.length)];

function withCommand(text: string, random: Random): string {
  const { at, token } = someToken(text, random, STRING);
  return splice(text, at + random(2) * token.length, 0, COMMANDS[random(COMMANDS.length)]);
}

/** Repeats a short stretch or a piece of syntax where it stands, in a string as often as not. */
function lengthened(text: string, random: Random): string {
  const { at: start, token } = someToken(text, random, random(2) ? STRING : TOKEN);
  const at = start + random(token.length + 1);
  const unit = (random(2) && text.slice(at, at + 1 + random(16))) || piece(random);
  return splice(text, at, 0, unit.repeat(LONG / unit.length));
}

const MUTATIONS: Mutation[] = [
  (text, random) => splice(text, random(text.length), 0, piece(random)),
  (text, random) => splice(text, random(text.length), 1 + random(12), ''),
  (text, random) => splice(text, random(text.length), 0, stretch(text, random)),
  (text, random, donor) => splice(text, random(text.length), 0, stretch(donor, random)),
  (text, random) => splice(text, random(text.length), 0, piece(random).repeat(random(600))),
  (text, random) => text.slice(0, random(text.length)),
  // These mostly keep the syntax whole, and so reach the evaluator.
  (text, random) => replaceToken(text, random, () => someToken(text, random).token),
  (text, random) => replaceToken(text, random, () => someToken(text, random).token),
  withCommand,
  withCommand,
  (text, random) => replaceToken(text, random, () => piece(random)),
  (text, random) => replaceToken(text, random, (token) => `[${token}]`),
  (text, random) => {
    const lines = text.split('\n');
    lines.splice(random(lines.length), random(2), lines[random(lines.length)]);
    return lines.join('\n');
  },
  (text, random) => text.replaceAll('\n', ['\r\n', '\r'][random(2)]),
];

export function mutate(text: string, donor: string, random: Random): string {
  if (random(20) === 0) return lengthened(text, random);
  let mutated = text;
  for (let left = 1 + random(3); left > 0; left--) {
    mutated = MUTATIONS[random(MUTATIONS.length)](mutated, random, donor);
  }
  return mutated;
}
