// The patterns that an expression spells out, with the variables of the same file followed.

import { LIMITS, LimitError } from '../../values/limits.js';
import { numeral } from '../../wording/words.js';
import { beside, isMark, type Token } from './tokens.js';

const PATTERN = /^\s*(?:\*|[\w*]+\.[\w.*]+)(?:\/[\w.*/:$-]*)?\s*$/;
const ADDS = /^(?:add(?:range|all)?|push|unshift|append|extend|insert)$/i;
const REMOVES = /^(?:remove\w*|pop|shift|splice|clear|discard|length)$/i;
/** These only give a list or a string the type that an SDK wants. */
const WRAPPER =
  /^(?:new|as|const|readonly|null|nil|none|undefined|to|from|list|ilist|inputlist|array|tuple|(?:to)?str(?:ings?)?(?:array|slice)?(?:ptr)?|ptr(?:to)?|of|toptr|sliceofptrs|concat|append)$/i;
/** Functions whose result need not hold their arguments. */
const CONSUMER =
  /filter|replace|remove|without|except|differ|includes|contains|index|with$|printf|format|join|split|^get|^has|^test|match/i;
const CONTINUES = /^(?:if|else|for|or|and|as)$/;
const DECLARES = /^(?:const|let|var)$/;
const DEEPEST = 20;

export interface Literals {
  strings: Token[];
  /** Whether they are surely all that the expression holds, and it holds each of them. */
  whole: boolean;
}

export interface Program {
  /** The words and strings that are given a value, by their text. */
  bindings: Map<string, Token[]>;
  /** The bindings that some list has taken in. */
  followed: Set<Token>;
  /** The work spent so far on following variables. */
  steps: number;
}

/** A name with a dot, such as a file's, is a pattern only with a slash or a wildcard. */
export function isPattern({ kind, text }: Token): boolean {
  return kind === 'string' && /[/*]/.test(text) && PATTERN.test(text);
}

/** What `name: …`, `name = …`, `x["name"] = …`, `name.push(…)` or `withName(…)` gives to a name. */
export function valueGivenTo(name: Token): Token[] | undefined {
  const isIndex = name.kind === 'string' && name.parent?.inner.length === 1;
  const anchor = (isIndex && name.parent) || name;
  const [next, member, call] = [1, 2, 3].map((places) => beside(anchor, places));
  if (isMark(next, '.', '?.')) {
    if (!member || !call) return undefined;
    return ADDS.test(member.text) ? [call] : REMOVES.test(member.text) ? [] : undefined;
  }
  if (next?.text === '(' && /^(with|set|add)[A-Z_]/.test(name.text)) return [next];
  if (!next || !isMark(next, ':', '=', ':=', '+=') || isMark(beside(anchor, -1), '?')) return;
  const run = expressionAfter(next);
  // What stands between a colon and an equals sign is a type.
  return run.slice(run.findIndex((token) => isMark(token, '=')) + 1);
}

function expressionAfter(mark: Token): Token[] {
  const run: Token[] = [];
  for (let token = beside(mark, 1); token && run.length < 500; token = beside(token, 1)) {
    const unfinished = (run.at(-1) ?? mark).kind === 'mark' || goesOn(token);
    const isStatement = token.startsLine && token.kind === 'word' && !unfinished;
    if (isMark(token, ',', ';') || isStatement) break;
    run.push(token);
  }
  return run;
}

/** Python's `if` and `for` go on with an expression only inside brackets. */
function goesOn({ parent, text }: Token): boolean {
  return CONTINUES.test(text) && (parent?.text === '(' || parent?.text === '[');
}

export function literalsIn(tokens: Token[], program: Program): Literals {
  const literals: Literals = { strings: [], whole: true };
  const seen = new Set<Token>();
  const visit = (token: Token, depth: number): void => {
    program.steps += 1 + (program.bindings.get(token.text)?.length ?? 0);
    if (program.steps > LIMITS.evaluationSteps) {
      const limit = numeral(LIMITS.evaluationSteps);
      throw new LimitError(
        `following its variables passes the limit of ${limit} steps`,
        token.start,
      );
    }
    if (!isPlain(token)) literals.whole = false;
    if (token.kind === 'string' && isPattern(token) && standsAlone(token))
      literals.strings.push(token);
    if (token.kind === 'group' && yieldsContent(token))
      for (const inner of token.inner) visit(inner, depth);
    if (token.kind !== 'word' || !isVariable(token)) return;
    const bindings = depth < DEEPEST ? bindingsOf(token, program) : [];
    const isSettled = bindings.length === 1 && !isReassigned(bindings[0], program);
    if (!isSettled || seen.has(bindings[0])) literals.whole = false;
    for (const binding of bindings) {
      if (seen.has(binding)) continue;
      seen.add(binding);
      program.followed.add(binding);
      for (const inner of valueGivenTo(binding) ?? []) visit(inner, depth + 1);
    }
  };
  for (const token of tokens) visit(token, 0);
  return { ...literals, strings: [...new Set(literals.strings)] };
}

function isPlain(token: Token): boolean {
  const before = beside(token, -1);
  if (token.kind === 'string') return isPattern(token) && standsAlone(token);
  if (token.kind === 'mark') return /^(?:[,.&*<>+]|\.\.\.?)$/.test(token.text);
  if (token.kind === 'word') return !CONTINUES.test(token.text) || token.text === 'as';
  if (token.kind === 'template') return false;
  return before?.kind !== 'word' || token.inner.length === 0
    ? !isCall(token) && yieldsContent(token)
    : WRAPPER.test(before.text);
}

function isCall(group: Token): boolean {
  return group.text === '(' && beside(group, -1)?.kind === 'word';
}

/** Not a piece of a longer string, nor something to compare with. */
function standsAlone(string: Token): boolean {
  const joins = (token?: Token): boolean =>
    token?.kind === 'string' ||
    token?.kind === 'template' ||
    /^([+%]|[=!]==?|in)$/.test(token?.text ?? '');
  const after = beside(string, 1);
  return !joins(beside(string, -1)) && !joins(after) && !isMark(after, '.');
}

function yieldsContent(group: Token): boolean {
  const before = beside(group, -1);
  if (beside(group, 2)?.text === 'join') return false;
  if (before?.kind !== 'word' || CONTINUES.test(before.text) || before.text === 'in') return true;
  if (group.text === '[') return WRAPPER.test(before.text);
  return group.text === '{' || !CONSUMER.test(before.text);
}

/** Not a type, a function, or a package or object of which only a member is meant. */
function isVariable(word: Token): boolean {
  const [next, , call] = [1, 2, 3].map((places) => beside(word, places));
  if (WRAPPER.test(word.text) || CONTINUES.test(word.text)) return false;
  if (!isMark(next, '.', '?.')) return next?.kind !== 'group' || next.text === '[';
  return (
    call?.text === '(' &&
    /^(concat|map|filter|slice|copy|to(list|array))$/i.test(beside(word, 2)?.text ?? '')
  );
}

/** The last assignment in reach before a use, or else the first after it, and all that add to it. */
function bindingsOf(use: Token, { bindings }: Program): Token[] {
  const isMember = isMark(beside(use, -1), '.', '?.');
  // `role.actions` may be any role's, and each of those is read where it is written.
  if (isMember && /^(not_?)?(data_?)?actions$/i.test(use.text)) return [];
  const inReach = (bindings.get(use.text) ?? []).filter((binding) => {
    if (isMember) return true;
    if (binding === use || isProperty(binding) || isMark(beside(binding, -1), '.')) return false;
    const { start = 0, end = 0 } = binding.parent ?? {};
    const isDeclared =
      isMark(beside(binding, 1), ':=') || DECLARES.test(beside(binding, -1)?.text ?? '');
    return !isDeclared || binding.parent?.text === '(' || (start <= use.start && use.start < end);
  });
  const assignments = inReach.filter((binding) => !adds(binding));
  const nearest = assignments.findLast(({ start }) => start < use.start) ?? assignments[0];
  const { start = 0, end = Infinity } = nearest?.parent?.text === '{' ? nearest.parent : {};
  return inReach.filter((it) => it === nearest || (adds(it) && start <= it.start && it.end <= end));
}

/** Whether a variable has another value at some time, or is a parameter with a default. */
function isReassigned(binding: Token, { bindings }: Program): boolean {
  if (binding.parent?.text === '(') return true;
  const others = bindings.get(binding.text) ?? [];
  const isVariable = (other: Token): boolean => !isProperty(other) && isMark(beside(other, 1), '=');
  return others.some((other) => other !== binding && isVariable(other));
}

/** As `x.push(…)`, `x += …` and Go's `x = append(x, …)`. */
export function adds(binding: Token): boolean {
  return isMark(beside(binding, 1), '.', '?.', '+=') || beside(binding, 2)?.text === 'append';
}

/** A key of an object or a named argument, which starts its group or follows a comma. */
export function isProperty(name: Token): boolean {
  if (isMark(beside(name, -1), ',')) return true;
  const isFirst = name.index === 0 && name.parent?.parent !== undefined;
  const head = name.parent && beside(name.parent, -1);
  return isFirst && !isMark(beside(name, 1), ':=', '.') && !/^(var|const)$/.test(head?.text ?? '');
}
