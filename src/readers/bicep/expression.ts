import { literal } from '../../evaluator/expression.js';
import type { Expression, Loop, Operator, Property, Spread } from '../../evaluator/model.js';
import type { Child, Cursor } from './cursor.js';
import type { Token } from './lexer.js';

const LEVELS: Operator[][] = [
  ['??'],
  ['||'],
  ['&&'],
  ['==', '!=', '=~', '!~'],
  ['<', '<=', '>', '>='],
  ['+', '-'],
  ['*', '/', '%'],
];
const PRECEDENCE = new Map<string, number>(
  LEVELS.flatMap((operators, level) => operators.map((operator) => [operator, level] as const)),
);
const RESOURCE_METHOD = /^(list|getSecret$)/;
const CONSTANTS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);

export function parseExpression(cursor: Cursor): Expression {
  const first = cursor.peek();
  cursor.descend();
  let expression = parseBinary(cursor, 0);
  if (cursor.accept('?')) {
    const whenTrue = parseExpression(cursor);
    cursor.expect(':');
    const whenFalse = parseExpression(cursor);
    const span = cursor.spanFrom(first);
    expression = { kind: 'conditional', condition: expression, whenTrue, whenFalse, span };
  }
  cursor.depth--;
  return expression;
}

function parseBinary(cursor: Cursor, lowest: number): Expression {
  const first = cursor.peek();
  let left = parseUnary(cursor);
  for (;;) {
    const token = cursor.peek();
    const level = token.kind === 'symbol' ? PRECEDENCE.get(token.text) : undefined;
    // A minus at the start of a line begins the next item of a list.
    if (level === undefined || level < lowest || (token.first && token.text === '-')) return left;
    cursor.next();
    const right = parseBinary(cursor, level + 1);
    const operator = token.text as Operator;
    left = { kind: 'binary', operator, left, right, span: cursor.spanFrom(first) };
  }
}

function parseUnary(cursor: Cursor): Expression {
  const first = cursor.peek();
  if (!cursor.accept('!') && !cursor.accept('-')) return parseChain(cursor);
  cursor.descend();
  const operand = parseUnary(cursor);
  cursor.depth--;
  const operator = first.text as '!' | '-';
  return { kind: 'unary', operator, operand, span: cursor.spanFrom(first) };
}

/** A value, and the members, items and calls that follow it. */
function parseChain(cursor: Cursor): Expression {
  const { depth } = cursor;
  const first = cursor.peek();
  let target = parsePrimary(cursor);
  for (; ; cursor.descend()) {
    if (cursor.seesOnLine('[')) target = parseIndex(cursor, target, first);
    else if (cursor.sees('.') || cursor.sees('::')) target = parseMember(cursor, target, first);
    else if (cursor.seesOnLine('!')) cursor.next();
    else break;
  }
  cursor.depth = depth;
  return target;
}

function parseIndex(cursor: Cursor, target: Expression, first: Token): Expression {
  cursor.expect('[');
  const safe = cursor.accept('?');
  const fromEnd = cursor.accept('^');
  const key = parseExpression(cursor);
  cursor.expect(']');
  return { kind: 'access', target, key, safe, fromEnd, span: cursor.spanFrom(first) };
}

function parseMember(cursor: Cursor, target: Expression, first: Token): Expression {
  const mark = cursor.next().text === '::' ? '::' : '';
  const safe = cursor.accept('?');
  const member = cursor.take('name');
  if (cursor.seesOnLine('(')) {
    const owner = target.kind === 'name' ? target.name : undefined;
    // `account.listKeys()` is `listKeys(account)`, but `lib.listNames()` may be imported.
    const isMethod = !owner || (RESOURCE_METHOD.test(member.text) && !cursor.namespaces.has(owner));
    if (isMethod) return parseCall(cursor, member.text, first, [target]);
    return parseCall(cursor, `${owner}.${member.text}`, first);
  }
  const key = literal(mark + member.text, cursor.spanOf(member));
  return { kind: 'access', target, key, safe, span: cursor.spanFrom(first) };
}

function parseCall(
  cursor: Cursor,
  name: string,
  first: Token,
  args: Expression[] = [],
): Expression {
  cursor.expect('(');
  cursor.separated(')', () => args.push(parseExpression(cursor)));
  return { kind: 'call', name, args, span: cursor.spanFrom(first) };
}

function parsePrimary(cursor: Cursor): Expression {
  const token = cursor.peek();
  const span = cursor.spanOf(token);
  if (token.kind === 'string') return literal(cursor.next().text, span);
  if (token.kind === 'head') return parseInterpolation(cursor);
  if (token.kind === 'number') return literal(Number(cursor.next().text), span);
  if (cursor.sees('{')) return parseObject(cursor);
  if (cursor.sees('[')) return seesLoop(cursor) ? parseLoop(cursor) : parseList(cursor);
  if (seesLambda(cursor)) return parseLambda(cursor);
  if (cursor.accept('(')) {
    const inner = parseExpression(cursor);
    cursor.expect(')');
    return inner;
  }
  if (token.kind !== 'name') cursor.fail('a value');
  cursor.next();
  const constant = CONSTANTS.get(token.text);
  if (constant !== undefined) return literal(constant, span);
  if (cursor.seesOnLine('(')) return parseCall(cursor, token.text, token);
  return { kind: 'name', name: token.text, span };
}

function parseInterpolation(cursor: Cursor): Expression {
  const head = cursor.next();
  const parts = [literal(head.text, cursor.spanOf(head))];
  for (;;) {
    parts.push(parseExpression(cursor));
    const token = cursor.peek();
    if (token.kind !== 'middle' && token.kind !== 'tail') cursor.fail('"}"');
    parts.push(literal(cursor.next().text, cursor.spanOf(token)));
    if (token.kind === 'middle') continue;
    return { kind: 'template', parts, span: { ...cursor.spanOf(head), end: token.end } };
  }
}

function seesLambda(cursor: Cursor): boolean {
  if (!cursor.sees('(')) return cursor.peek().kind === 'name' && cursor.sees('=>', 1);
  let ahead = 1;
  while (cursor.peek(ahead).kind === 'name' || cursor.sees(',', ahead)) ahead++;
  return cursor.sees(')', ahead) && cursor.sees('=>', ahead + 1);
}

function parseLambda(cursor: Cursor): Expression {
  const first = cursor.peek();
  const parameters = parseNames(cursor);
  cursor.expect('=>');
  const body = parseExpression(cursor);
  return { kind: 'lambda', parameters, body, span: cursor.spanFrom(first) };
}

/** `a`, or `(a, b)`. */
function parseNames(cursor: Cursor): string[] {
  if (!cursor.accept('(')) return [cursor.take('name').text];
  const names: string[] = [];
  cursor.separated(')', () => names.push(cursor.take('name').text));
  return names;
}

function parseSpread(cursor: Cursor): Spread | undefined {
  return cursor.accept('...') ? { kind: 'spread', value: parseExpression(cursor) } : undefined;
}

function parseList(cursor: Cursor): Expression {
  const first = cursor.next();
  const items: (Expression | Spread)[] = [];
  cursor.separated(']', () => items.push(parseSpread(cursor) ?? parseExpression(cursor)));
  return { kind: 'list', items, span: cursor.spanFrom(first) };
}

function seesLoop(cursor: Cursor): boolean {
  return cursor.sees('for', 1) && (cursor.sees('(', 2) || cursor.sees('in', 3));
}

function parseLoop(cursor: Cursor): Loop {
  const first = cursor.next();
  cursor.expect('for');
  const [itemName, indexName] = parseNames(cursor);
  cursor.expect('in');
  const collection = parseExpression(cursor);
  cursor.expect(':');
  const filter = parseCondition(cursor);
  const body = parseExpression(cursor);
  cursor.expect(']');
  const span = cursor.spanFrom(first);
  return { kind: 'for', collection, itemName, indexName, filter, body, span };
}

/** The `if (…)` before the body of a resource or a module. */
export function parseCondition(cursor: Cursor): Expression | undefined {
  if (!cursor.accept('if')) return undefined;
  cursor.expect('(');
  const condition = parseExpression(cursor);
  cursor.expect(')');
  return condition;
}

function parseObject(cursor: Cursor): Expression {
  const first = cursor.next();
  const entries: (Property | Spread)[] = [];
  cursor.separated('}', () => {
    parseDecorators(cursor);
    const isChild = cursor.sees('resource') && cursor.peek(1).kind === 'name';
    if (isChild) cursor.children.push(parseResource(cursor, cursor.next()));
    else entries.push(parseSpread(cursor) ?? parseProperty(cursor));
  });
  return { kind: 'object', entries, span: cursor.spanFrom(first) };
}

function parseProperty(cursor: Cursor): Property {
  const token = cursor.peek();
  if (!['name', 'string', 'head'].includes(token.kind)) cursor.fail('a key');
  const key =
    token.kind === 'head'
      ? parseInterpolation(cursor)
      : literal(cursor.next().text, cursor.spanOf(token));
  cursor.expect(':');
  return { kind: 'property', key, value: parseExpression(cursor) };
}

function parseResource(cursor: Cursor, keyword: Token): Child {
  const name = cursor.take('name').text;
  const target = cursor.take('string').text;
  const existing = cursor.accept('existing');
  cursor.expect('=');
  const condition = parseCondition(cursor);
  const siblings = cursor.children;
  const children: Child[] = [];
  cursor.children = children;
  const value = parseExpression(cursor);
  cursor.children = siblings;
  return { name, target, existing, condition, value, children, span: cursor.spanFrom(keyword) };
}

export function parseDecorators(cursor: Cursor): Expression[] {
  const decorators: Expression[] = [];
  while (cursor.accept('@')) decorators.push(parseChain(cursor));
  return decorators;
}
