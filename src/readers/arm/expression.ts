import { constant, literal } from '../../evaluator/expression.js';
import type { Expression } from '../../evaluator/model.js';
import { unknown } from '../../evaluator/values.js';
import type { Span } from '../../source/source.js';
import { LIMITS, NESTS_TOO_DEEP } from '../../values/limits.js';

/** Makes the expressions for a function call and for a member. */
interface Maker {
  call(name: string, args: Expression[], span: Span): Expression;
  access(target: Expression, key: Expression, span: Span): Expression;
}

interface Scanner {
  /** The JSON string with its escapes read. */
  text: string;
  at: number;
  depth: number;
  spanOf(start: number, end: number): Span;
  maker: Maker;
}

class Misparse extends Error {}

const NAME = /[A-Za-z_$][\w$]*/y;
const FUNCTION = /[A-Za-z_$][\w$]*(?:\.[A-Za-z_$][\w$]*)*/y;
const NUMBER = /-?\d+(?:\.\d+)?/y;
const STRING = /'[^']*(?:''[^']*)*'/y;
const BLANK = /\s*/y;
const ESCAPED: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' };

/**
 * The expression in a JSON string, which starts after `brackets` opening brackets. Each literal
 * has the span of its own text in the file. What cannot be parsed is unknown.
 */
export function parseArmExpression(span: Span, brackets: number, maker: Maker): Expression {
  const scanner: Scanner = { ...unescaped(span), at: brackets, depth: 0, maker };
  try {
    const expression = parseChain(scanner);
    expect(scanner, ']');
    if (scanner.at < scanner.text.length) throw new Misparse('text follows its end');
    return expression;
  } catch (error) {
    if (!(error instanceof Misparse)) throw error;
    return constant(unknown(`this expression cannot be parsed: ${error.message}`, span));
  }
}

function unescaped({ source, start, end }: Span): Pick<Scanner, 'text' | 'spanOf'> {
  const written = source.text.slice(start, end);
  if (!written.includes('\\')) {
    return { text: written, spanOf: (a, b) => ({ source, start: start + a, end: start + b }) };
  }
  const offsets: number[] = [];
  const text = written.replace(/\\u[\da-fA-F]{4}|\\?./gs, (unit, offset: number) => {
    offsets.push(start + offset);
    if (unit.length === 6) return String.fromCharCode(Number.parseInt(unit.slice(2), 16));
    return unit.length === 2 ? (ESCAPED[unit[1]] ?? unit[1]) : unit;
  });
  return { text, spanOf: (a, b) => ({ source, start: offsets[a] ?? end, end: offsets[b] ?? end }) };
}

function match(scanner: Scanner, pattern: RegExp): string | undefined {
  pattern.lastIndex = scanner.at;
  const found = pattern.exec(scanner.text)?.[0];
  scanner.at += found?.length ?? 0;
  return found;
}

function accept(scanner: Scanner, symbol: string): boolean {
  const before = scanner.at;
  match(scanner, BLANK);
  const seen = scanner.text[scanner.at] === symbol;
  scanner.at = seen ? scanner.at + 1 : before;
  return seen;
}

function expect(scanner: Scanner, symbol: string): void {
  if (!accept(scanner, symbol)) throw new Misparse(`"${symbol}" is missing`);
}

function descend(scanner: Scanner): void {
  if (++scanner.depth <= LIMITS.nesting) return;
  throw new Misparse(NESTS_TOO_DEEP);
}

function parseChain(scanner: Scanner): Expression {
  match(scanner, BLANK);
  const { at: start, depth } = scanner;
  descend(scanner);
  let target = parsePrimary(scanner);
  for (let key = parseKey(scanner); key; key = parseKey(scanner)) {
    descend(scanner);
    const span = scanner.spanOf(start, scanner.at);
    // `outputs.x.value` is what Bicep calls `outputs.x`.
    const unwraps = isText(key, 'value') && isOutput(target);
    target = unwraps ? { ...target, span } : scanner.maker.access(target, key, span);
  }
  scanner.depth = depth;
  return target;
}

function parseKey(scanner: Scanner): Expression | undefined {
  if (accept(scanner, '[')) {
    const key = parseChain(scanner);
    expect(scanner, ']');
    return key;
  }
  if (!accept(scanner, '.')) return undefined;
  match(scanner, BLANK);
  const name = match(scanner, NAME);
  if (!name) throw new Misparse('a name is missing after a dot');
  return literal(name, scanner.spanOf(scanner.at - name.length, scanner.at));
}

function parsePrimary(scanner: Scanner): Expression {
  const start = scanner.at;
  const quoted = match(scanner, STRING);
  if (quoted) {
    const value = quoted.slice(1, -1).replaceAll("''", "'");
    return literal(value, scanner.spanOf(start + 1, scanner.at - 1));
  }
  const number = match(scanner, NUMBER);
  if (number) return literal(Number(number), scanner.spanOf(start, scanner.at));
  const name = match(scanner, FUNCTION);
  if (!name) throw new Misparse('a value is missing, or a string has no closing quote');
  const args: Expression[] = [];
  expect(scanner, '(');
  if (!accept(scanner, ')')) {
    do args.push(parseChain(scanner));
    while (accept(scanner, ','));
    expect(scanner, ')');
  }
  return scanner.maker.call(name, args, scanner.spanOf(start, scanner.at));
}

export function literalText(expression: Expression | undefined): string | undefined {
  const value = expression?.kind === 'value' ? expression.value : undefined;
  return value?.kind === 'string' ? value.value : undefined;
}

function isText(expression: Expression, text: string): boolean {
  return literalText(expression)?.toLowerCase() === text;
}

function isOutput(expression: Expression): boolean {
  if (expression.kind !== 'access' || expression.target.kind !== 'access') return false;
  const { key, target } = expression.target;
  return isText(key, 'outputs') && target.kind === 'name' && /reference\(/.test(target.name);
}
