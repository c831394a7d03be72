import { is, type Token } from './tokens.js';

const KEYWORD =
  /^(if|foreach|for|while|do|switch|try|trap|function|filter|param|begin|process|end|class|enum)$/;
const CLAUSE = /^(else|elseif|catch|finally)$/;
const BINARY = /^-(f|and|or|join|split|replace)$/;

const known = new WeakMap<Token[], Token[][]>();

export const isBlock = (token: Token | undefined): boolean => is(token, 'group', '{');
export const isKeyword = (token: Token): boolean =>
  token.kind === 'word' && KEYWORD.test(token.text);
export const isAssignment = (token: Token): boolean =>
  token.kind === 'operator' && token.text.endsWith('=');
const isClause = (token: Token): boolean => token.kind === 'word' && CLAUSE.test(token.text);

/** The statements of a block, each without its line ends. */
export function statementsOf(tokens: Token[]): Token[][] {
  let statements = known.get(tokens);
  if (!statements) {
    statements = split(tokens);
    known.set(tokens, statements);
  }
  return statements;
}

function split(tokens: Token[]): Token[][] {
  const statements: Token[][] = [];
  let current: Token[] = [];
  let compound = false;
  const finish = (): void => {
    if (current.length > 0) statements.push(current);
    current = [];
    compound = false;
  };
  for (const [i, token] of tokens.entries()) {
    const last = current.at(-1);
    if (token.kind === 'end') {
      const next = tokens[i + 1];
      if (token.text === ';' || !last || !next || !continues(last, next, compound)) finish();
      continue;
    }
    const closed = isBlock(last) || (is(current[0], 'word', 'param') && current.length > 1);
    if (compound && closed && !isClause(token)) finish();
    if (is(token, 'word', 'param') && is(last, 'group', '[')) finish();
    if (isKeyword(token) && (current.length === 0 || (last && isAssignment(last)))) compound = true;
    current.push(token);
  }
  finish();
  return statements;
}

/** Whether a statement goes on after a line end. */
function continues(last: Token, next: Token, compound: boolean): boolean {
  if (last.kind === 'operator' && last.text !== '&') return true;
  if (is(next, 'operator', '|') || (last.kind === 'word' && BINARY.test(last.text))) return true;
  if (!compound) return false;
  if (isBlock(last)) return isClause(next);
  return isBlock(next) || (is(next, 'group', '(') && last.kind === 'word');
}
