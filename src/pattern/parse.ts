import { type Token, tokenize } from './tokenize.js';

/** What stands between two slashes: `TEXT`, `*`, `TEXT*`, `*TEXT` or `TEXT*TEXT` when well formed. */
export interface Segment {
  text: string;
  offset: number;
  wildcards: number;
}

export interface Syntax {
  /** Never empty. */
  segments: Segment[];
  wildcards: number;
  /** The first character that no pattern may hold. */
  illegal?: Token;
}

/** Accepts anything, so that a malformed pattern can still be described and measured. */
export function parsePattern(pattern: string): Syntax {
  let segment: Segment = { text: '', offset: 0, wildcards: 0 };
  const syntax: Syntax = { segments: [segment], wildcards: 0 };
  for (const token of tokenize(pattern)) {
    if (token.type === 'SLASH') {
      segment = { text: '', offset: token.offset + 1, wildcards: 0 };
      syntax.segments.push(segment);
      continue;
    }
    segment.text += token.text;
    if (token.type === 'ILLEGAL') syntax.illegal ??= token;
    if (token.type === 'WILDCARD') {
      segment.wildcards++;
      syntax.wildcards++;
    }
  }
  return syntax;
}

export function sharesSegment({ text, wildcards }: Segment): boolean {
  return wildcards > 0 && text !== '*';
}
