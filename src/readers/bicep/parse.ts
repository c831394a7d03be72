import type { Expression } from '../../evaluator/model.js';
import type { Source, Span } from '../../source/source.js';
import { type Child, Cursor, Misparse } from './cursor.js';
import { parseCondition, parseDecorators, parseExpression } from './expression.js';
import type { Token } from './lexer.js';
import { parseType, type TypeOutline } from './types.js';

/** One declaration. If it has an `error`, it holds only what came before that. */
export interface Statement {
  keyword: string;
  /** From the keyword on. */
  span: Span;
  decorators: Expression[];
  name?: string;
  /** A resource's type, or the file or address that the statement refers to. */
  target?: string;
  type?: TypeOutline;
  existing?: boolean;
  condition?: Expression;
  children?: Child[];
  parameters?: string[];
  /** `exported` is undefined for `* as local`. */
  imports?: { exported?: string; local: string }[];
  value?: Expression;
  /** `code` is the statement without its comments. */
  error?: { message: string; span: Span; code: string };
}

type Grammar = (cursor: Cursor, statement: Statement) => void;

const GRAMMARS = new Map<string, Grammar>([
  ['targetScope', parseValue],
  ['metadata', parseBinding],
  ['param', parseBinding],
  ['var', parseBinding],
  ['output', parseBinding],
  ['assert', parseBinding],
  ['type', parseTypeAlias],
  ['func', parseFunction],
  ['resource', parseResource],
  ['module', parseResource],
  ['test', parseResource],
  ['import', parseImport],
  ['using', parseReference],
  ['extends', parseReference],
  ['extension', parseReference],
  ['extensionConfig', parseReference],
  ['provider', parseReference],
]);

/** Parses a `.bicep` or `.bicepparam` file. An error spoils only its own declaration. */
export function parseBicep(source: Source): Statement[] {
  const cursor = new Cursor(source);
  const statements: Statement[] = [];
  while (cursor.peek().kind !== 'end') statements.push(parseStatement(cursor));
  return statements;
}

function parseStatement(cursor: Cursor): Statement {
  const statement: Statement = { keyword: '', span: cursor.spanOf(cursor.peek()), decorators: [] };
  let start = cursor.index;
  cursor.depth = 0;
  try {
    statement.decorators = parseDecorators(cursor);
    const keyword = cursor.peek();
    const grammar = keyword.kind === 'name' ? GRAMMARS.get(keyword.text) : undefined;
    if (!grammar) return cursor.fail('a declaration');
    start = cursor.index;
    statement.keyword = cursor.next().text;
    grammar(cursor, statement);
    if (!cursor.peek().first && cursor.peek().kind !== 'end') cursor.fail('a new line');
  } catch (error) {
    if (!(error instanceof Misparse)) throw error;
    statement.error = { message: error.message, span: error.span, code: recover(cursor, start) };
  }
  statement.span = cursor.spanFrom(cursor.tokens[start]);
  return statement;
}

/** Moves to the declaration after the one at `start`, and gives the code that it passed. */
function recover(cursor: Cursor, start: number): string {
  const { tokens, source } = cursor;
  // A resource that is indented further is a child of the broken one.
  const indent = indentOf(tokens[start], source);
  const declares = (token: Token): boolean =>
    token.first &&
    token.kind === 'name' &&
    GRAMMARS.has(token.text) &&
    !cursor.peek(1).first &&
    !cursor.sees(':', 1) &&
    (token.text !== 'resource' || indentOf(token, source) <= indent);
  cursor.index = start + 1;
  while (cursor.peek().kind !== 'end' && !declares(cursor.peek())) cursor.index++;
  const written = tokens.slice(start, cursor.index).map((token, i) => {
    // A comment or a string that is never closed hides all that follows it.
    if (token.kind === 'error') return source.text.slice(token.start, tokens[start + i + 1].start);
    return token.kind === 'string' ? `'${token.text}'` : token.text;
  });
  return written.join(' ');
}

function indentOf(token: Token, { text }: Source): number {
  let at = token.start;
  while (text[at - 1] === ' ' || text[at - 1] === '\t') at--;
  return token.start - at;
}

function parseValue(cursor: Cursor, statement: Statement): void {
  cursor.expect('=');
  statement.value = parseExpression(cursor);
}

function parseBinding(cursor: Cursor, statement: Statement): void {
  statement.name = cursor.take('name').text;
  if (cursor.peek().first && !cursor.sees('|')) cursor.fail('a type or "="');
  if (!cursor.sees('=')) statement.type = parseType(cursor);
  if (statement.keyword !== 'param' || cursor.sees('=')) parseValue(cursor, statement);
}

function parseTypeAlias(cursor: Cursor, statement: Statement): void {
  statement.name = cursor.take('name').text;
  cursor.expect('=');
  statement.type = parseType(cursor);
}

function parseFunction(cursor: Cursor, statement: Statement): void {
  const parameters: string[] = [];
  statement.name = cursor.take('name').text;
  cursor.expect('(');
  cursor.separated(')', () => {
    parseDecorators(cursor);
    parameters.push(cursor.take('name').text);
    parseType(cursor);
  });
  parseType(cursor);
  cursor.expect('=>');
  statement.parameters = parameters;
  statement.value = parseExpression(cursor);
}

function parseResource(cursor: Cursor, statement: Statement): void {
  statement.name = cursor.take('name').text;
  statement.target = cursor.take('string').text;
  statement.existing = cursor.accept('existing');
  cursor.expect('=');
  statement.condition = parseCondition(cursor);
  const children: Child[] = [];
  cursor.children = children;
  statement.value = parseExpression(cursor);
  statement.children = children;
}

function parseImport(cursor: Cursor, statement: Statement): void {
  const imports: NonNullable<Statement['imports']> = [];
  if (cursor.accept('*')) {
    cursor.expect('as');
    const local = cursor.take('name').text;
    cursor.namespaces.add(local);
    imports.push({ local });
  } else if (cursor.accept('{')) {
    cursor.separated('}', () => {
      const exported = cursor.take(cursor.peek().kind === 'string' ? 'string' : 'name').text;
      imports.push({ exported, local: cursor.accept('as') ? cursor.take('name').text : exported });
    });
  } else {
    // In older Bicep, `import` also declares an extension.
    parseReference(cursor, statement);
    return;
  }
  cursor.expect('from');
  statement.target = cursor.take('string').text;
  statement.imports = imports;
}

/** `using 'main.bicep'`, `using none`, `extension graph with {…} as g`. */
function parseReference(cursor: Cursor, statement: Statement): void {
  if (cursor.peek().kind === 'string') statement.target = cursor.next().text;
  else cursor.take('name');
  while (cursor.seesOnLine('with') || cursor.seesOnLine('as')) {
    if (cursor.next().text === 'with') parseExpression(cursor);
    else cursor.take('name');
  }
}
