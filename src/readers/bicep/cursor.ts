import type { Expression } from '../../evaluator/model.js';
import type { Source, Span } from '../../source/source.js';
import { LIMITS, NESTS_TOO_DEEP } from '../../values/limits.js';
import { type Token, tokenize } from './lexer.js';

/** Ends the parsing of one declaration. */
export class Misparse extends Error {
  readonly span: Span;

  constructor(message: string, span: Span) {
    super(message);
    this.span = span;
  }
}

/** A resource that is declared in the body of another. */
export interface Child {
  name: string;
  target: string;
  existing: boolean;
  condition?: Expression;
  value: Expression;
  span: Span;
  children: Child[];
}

/** A parser's place in a file's tokens. */
export class Cursor {
  readonly source: Source;
  readonly tokens: Token[];
  index = 0;
  depth = 0;
  /** Gathers the children of the resource that is being parsed. */
  children: Child[] = [];
  /** The names that stand before a dot for a set of functions. */
  readonly namespaces = new Set(['az', 'sys']);

  constructor(source: Source) {
    this.source = source;
    this.tokens = tokenize(source.text);
  }

  peek(ahead: number = 0): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    const token = this.peek();
    if (token.kind === 'error' || token.kind === 'end') this.fail('the rest of the declaration');
    this.index++;
    return token;
  }

  /** Whether a symbol or a keyword comes next. */
  sees(text: string, ahead: number = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && (token.kind === 'symbol' || token.kind === 'name');
  }

  /** Like `sees`, for what would start something new at the start of a line. */
  seesOnLine(text: string): boolean {
    return this.sees(text) && !this.peek().first;
  }

  accept(text: string): boolean {
    const seen = this.sees(text);
    if (seen) this.index++;
    return seen;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.fail(`"${text}"`);
  }

  take(kind: 'name' | 'string'): Token {
    return this.peek().kind === kind ? this.next() : this.fail(`a ${kind}`);
  }

  /** The items up to a closing bracket, each after a comma or on a new line. */
  separated(close: string, item: () => void): void {
    while (!this.accept(close)) {
      if (this.peek().kind === 'end') this.fail(`"${close}"`);
      item();
      const ended = this.accept(',') || this.sees(close) || this.peek().first;
      if (!ended) this.fail(`a comma, a new line or "${close}"`);
    }
  }

  /** Counts one level of nesting. The caller puts `depth` back. */
  descend(): void {
    if (++this.depth <= LIMITS.nesting) return;
    throw new Misparse(NESTS_TOO_DEEP, this.spanOf(this.peek()));
  }

  spanOf({ start, end }: Token): Span {
    return { source: this.source, start, end };
  }

  /** From a token to the last one taken, with the quotes of a string at either end. */
  spanFrom(first: Token): Span {
    const last = this.tokens[this.index - 1];
    const opens = first.kind === 'string' || first.kind === 'head';
    const closes = last.kind === 'string' || last.kind === 'tail';
    return {
      source: this.source,
      start: first.start - Number(opens),
      end: last.end + Number(closes),
    };
  }

  fail(expected: string): never {
    const token = this.peek();
    const place = token.kind === 'end' ? 'before the end of the file' : 'here';
    const message = token.kind === 'error' ? token.text : `${expected} is expected ${place}`;
    throw new Misparse(message, this.spanOf(token));
  }
}
