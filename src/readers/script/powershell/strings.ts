import { type Decoded, decode, HOLE, replaced } from '../decoded.js';
import { is, type Token } from './tokens.js';

/** Every string of a script, with those that `+` joins as one, and `-f` applied. */
export function stringsOf(script: Decoded, tokens: Token[], strings: Decoded[] = []): Decoded[] {
  for (let i = 0; i < tokens.length; i++) {
    const { value } = tokens[i];
    if (!value) continue;
    const pieces = [value];
    while (is(tokens[i + 1], 'operator', '+')) {
      const first = tokens[i + 2]?.kind === 'end' ? i + 3 : i + 2;
      if (!tokens[first]) break;
      i = first;
      while (tokens[i + 1]?.tight && isPostfix(tokens[i + 1])) i++;
      const hole = { text: HOLE, start: tokens[first].start, end: tokens[i].end };
      pieces.push((i === first && tokens[i].value) || decode(script, [hole]));
    }
    const string = concatenated(pieces);
    strings.push(is(tokens[i + 1], 'word', '-f') ? formatted(string) : string);
  }
  for (const { items } of tokens) stringsOf(script, items, strings);
  return strings;
}

function isPostfix({ kind, text }: Token): boolean {
  return kind === 'word' || kind === 'group' || (kind === 'operator' && /^[.:]/.test(text));
}

function concatenated(pieces: Decoded[]): Decoded {
  const filled = pieces.filter(({ text }) => text !== '');
  if (filled.length < 2) return filled[0] ?? pieces[0];
  // For each character, the piece that holds it and where that piece starts.
  const owners: [Decoded, number][] = [];
  for (const piece of filled) {
    const owner: [Decoded, number] = [piece, owners.length];
    for (let i = 0; i < piece.text.length; i++) owners.push(owner);
  }
  const spanAt: Decoded['spanAt'] = (start, end) => {
    const [first, last] = [start, Math.max(start, end - 1)].map((offset) => {
      const [piece, from] = owners[Math.min(offset, owners.length - 1)];
      return piece.spanAt(offset - from, offset - from + (end > start ? 1 : 0));
    });
    return { ...first, end: last.end };
  };
  return { text: filled.map(({ text }) => text).join(''), spanAt };
}

function formatted(string: Decoded): Decoded {
  return replaced(string, /\{\{|\}\}|\{\d+\}/g, ([it]) => (it.length === 2 ? it[0] : HOLE));
}
