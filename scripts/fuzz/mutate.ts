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

const TOKEN = /"[^"\n]*"|'[^'\n]*'|[\w.$]+/g;

type Mutation = (text: string, random: Random, donor: string) => string;

const splice = (text: string, at: number, length: number, piece: string): string =>
  text.slice(0, at) + piece + text.slice(at + length);

function someToken(text: string, random: Random): { at: number; token: string } {
  const tokens = [...text.matchAll(TOKEN)];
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
  let mutated = text;
  for (let left = 1 + random(3); left > 0; left--) {
    mutated = MUTATIONS[random(MUTATIONS.length)](mutated, random, donor);
  }
  return mutated;
}
