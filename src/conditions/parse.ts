import { globOf } from '../pattern/glob.js';
import { numeral } from '../wording/words.js';
import { comparisonOf, isOperator, type Operand } from './comparison.js';
import type { Expression, Join } from './expression.js';
import { type Token, tokenize } from './tokenize.js';

export const MOST_CHARACTERS = 32_768;
const MOST_DEPTH = 64;

/** The expression, or why there is none, as a clause. */
type Parsed = { expression: Expression } | { fault: string };

const JOINS = new Map<string, Join>([
  ['and', 'and'],
  ['&&', 'and'],
  ['or', 'or'],
  ['||', 'or'],
]);

class Fault extends Error {}

interface Cursor {
  tokens: Token[];
  at: number;
}

/** A value may be a placeholder. One in place of logic could be anything, and is a fault. */
export function parseCondition(condition: string): Parsed {
  if (condition.length > MOST_CHARACTERS) {
    return { fault: `it is longer than ${numeral(MOST_CHARACTERS)} characters` };
  }
  const cursor = { tokens: tokenize(condition), at: 0 };
  try {
    const expression = chain(cursor, 0);
    if (cursor.at < cursor.tokens.length) throw unexpected(cursor, 'AND or OR');
    return { expression };
  } catch (error) {
    if (error instanceof Fault) return { fault: error.message };
    throw error;
  }
}

function chain(cursor: Cursor, depth: number): Expression {
  const terms = [term(cursor, depth)];
  const joins: Join[] = [];
  for (let join = JOINS.get(next(cursor)); join; join = JOINS.get(next(cursor))) {
    cursor.at++;
    joins.push(join);
    terms.push(term(cursor, depth));
  }
  return joins.length === 0 ? terms[0] : { kind: 'chain', terms, joins };
}

function term(cursor: Cursor, depth: number): Expression {
  if (depth > MOST_DEPTH) throw new Fault(`it is nested more than ${MOST_DEPTH} deep`);
  if (take(cursor, '!') || take(cursor, 'not'))
    return { kind: 'not', term: term(cursor, depth + 1) };
  if (take(cursor, '(')) {
    const inner = chain(cursor, depth + 1);
    if (!take(cursor, ')')) throw unexpected(cursor, 'AND, OR or ")"');
    return inner;
  }
  if (take(cursor, 'actionmatches')) return actionTest(values(cursor));
  if (take(cursor, 'suboperationmatches')) return { kind: 'attribute', key: values(cursor).join() };
  if (take(cursor, 'exists')) return { kind: 'attribute', key: attribute(cursor) };
  if (take(cursor, 'notexists')) {
    return { kind: 'not', term: { kind: 'attribute', key: attribute(cursor) } };
  }
  return comparison(cursor);
}

function actionTest(patterns: string[]): Expression {
  if (patterns.every((pattern) => /^[\w./*:-]+$/.test(pattern))) {
    return { kind: 'action', globs: patterns.map(globOf) };
  }
  throw new Fault('ActionMatches is given something other than a pattern');
}

function comparison(cursor: Cursor): Expression {
  if (!/^[@{]/.test(next(cursor))) throw unexpected(cursor, 'a test');
  const left = operand(cursor);
  const operator = next(cursor);
  if (!isOperator(operator)) throw unexpected(cursor, 'an operator');
  cursor.at++;
  return comparisonOf(left, operator, operand(cursor));
}

function operand(cursor: Cursor): Operand {
  return next(cursor).startsWith('@')
    ? { attribute: attribute(cursor) }
    : { values: values(cursor) };
}

function attribute(cursor: Cursor): string {
  const token = cursor.tokens[cursor.at];
  if (token?.type !== 'attribute') throw unexpected(cursor, 'an attribute');
  cursor.at++;
  return token.text;
}

/** One value, or several in braces. */
function values(cursor: Cursor): string[] {
  if (!take(cursor, '{')) return [value(cursor)];
  const all = [value(cursor)];
  while (take(cursor, ',')) all.push(value(cursor));
  if (!take(cursor, '}')) throw unexpected(cursor, '"," or "}"');
  return all;
}

/** Text with no quotes may be in pieces, as in `acdd72a7-${rest}`. */
function value(cursor: Cursor): string {
  const first = cursor.tokens[cursor.at];
  if (first?.type === 'string') return cursor.tokens[cursor.at++].text.slice(1, -1);
  let text = '';
  for (; cursor.at < cursor.tokens.length; cursor.at++) {
    const { type, offset, text: piece } = cursor.tokens[cursor.at];
    if ((type !== 'word' && type !== 'hole') || offset !== first.offset + text.length) break;
    text += piece;
  }
  if (text === '') throw unexpected(cursor, 'a value');
  return text;
}

/** The next token's text in lower case, or nothing at the end. */
function next({ tokens, at }: Cursor): string {
  return tokens[at]?.text.toLowerCase() ?? '';
}

function take(cursor: Cursor, text: string): boolean {
  const found = next(cursor) === text;
  if (found) cursor.at++;
  return found;
}

function unexpected({ tokens, at }: Cursor, wanted: string): Fault {
  const token = tokens[at];
  if (!token) return new Fault(`it ends where ${wanted} should follow`);
  if (token.type === 'hole') return new Fault('a part of it is not known before deployment');
  return new Fault(
    `character ${token.offset + 1} starts "${token.text.slice(0, 40)}", where ${wanted} should be`,
  );
}
