export interface Token {
  /** ILLEGAL is one character that no operation's name may hold. */
  type: 'TEXT' | 'WILDCARD' | 'SLASH' | 'ILLEGAL';
  text: string;
  offset: number;
}

const TEXT = /[A-Za-z0-9._{}$:-]+/y;

export function tokenize(pattern: string): Token[] {
  const tokens: Token[] = [];
  for (let offset = 0; offset < pattern.length; ) {
    const token = tokenAt(pattern, offset);
    tokens.push(token);
    offset += token.text.length;
  }
  return tokens;
}

function tokenAt(pattern: string, offset: number): Token {
  if (pattern[offset] === '/') return { type: 'SLASH', text: '/', offset };
  if (pattern[offset] === '*') return { type: 'WILDCARD', text: '*', offset };
  TEXT.lastIndex = offset;
  if (TEXT.test(pattern))
    return { type: 'TEXT', text: pattern.slice(offset, TEXT.lastIndex), offset };
  return { type: 'ILLEGAL', text: String.fromCodePoint(pattern.codePointAt(offset) ?? 0), offset };
}
