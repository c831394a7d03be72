import type { Span } from '../../../source/source.js';
import { pipeline } from './commands.js';
import { type Datum, isNothing, nothing, oneOf, optionsIn } from './data.js';
import { expression, keyOf, sum } from './expressions.js';
import type { Machine } from './machine.js';
import { setMember, setUnnamed } from './members.js';
import { isAssignment, isBlock, isKeyword, statementsOf } from './split.js';
import { is, type Token } from './tokens.js';

const isBrackets = (token: Token | undefined): boolean => is(token, 'group', '(');

/** Follows a block, and returns its outputs. */
export function run(machine: Machine, tokens: Token[]): Datum[] {
  const statements = statementsOf(tokens);
  const outputsOf = (tokens: Token[]): Datum[] => machine.items(statement(machine, tokens));
  const before = machine.jumped;
  machine.jumped = false;
  let outputs: Datum[] = [];
  let at = 0;
  while (at < statements.length && !machine.jumped) {
    for (const output of outputsOf(statements[at++])) outputs.push(output);
  }
  if (at < statements.length) {
    outputs = outputs.concat(machine.perhaps(() => statements.slice(at).flatMap(outputsOf)));
  }
  machine.jumped ||= before;
  return outputs;
}

export function statement(machine: Machine, tokens: Token[]): Datum {
  const [first] = tokens;
  const span = machine.spanOf(tokens);
  machine.offset = first.start;
  machine.spend(tokens.length);
  return machine.nested(() => {
    if (isKeyword(first)) return compound(machine, tokens, span);
    if (first.kind === 'word' && /^(return|break|continue)$/.test(first.text)) {
      const value =
        first.text === 'return' && tokens[1] ? statement(machine, tokens.slice(1)) : nothing(span);
      machine.jumped = true;
      return value;
    }
    const equals = first.kind === 'word' ? -1 : tokens.findIndex(isAssignment);
    if (equals < 1 || equals === tokens.length - 1) return pipeline(machine, tokens);
    const target = tokens.slice(0, equals);
    const value = statement(machine, tokens.slice(equals + 1));
    const adds = tokens[equals].text === '+=';
    assign(machine, target, adds ? sum(machine, expression(machine, target), value, span) : value);
    return nothing(span);
  });
}

function assign(machine: Machine, written: Token[], value: Datum): void {
  const start = written.findIndex((token) => !is(token, 'group', '['));
  const target = written.slice(start);
  const last = target[target.length - 1];
  const span = machine.spanOf([last]);
  if (target.length === 1) {
    if (last.kind !== 'variable') return;
    const casts = written
      .slice(0, start)
      .map((cast) => machine.textOf(cast))
      .join('');
    const listed = /\[\]|list|array/i.test(casts);
    if (value.kind === 'instance') value.label ??= machine.textOf(last);
    // A number may be a counter, and neither `++` nor the rounds of a `for` are followed.
    const counter = value.kind === 'scalar' && typeof value.value === 'number';
    const held = counter ? machine.unknown('it is computed', span) : value;
    machine.assign(last.text, listed ? machine.list(machine.items(held), span) : held);
  } else if (is(last, 'group', '[')) {
    const owner = expression(machine, target.slice(0, -1));
    const index = machine.collected(run(machine, last.items), span);
    if (index.kind === 'string') setMember(machine, owner, index.value, index.span, value);
    else setUnnamed(machine, owner, value);
  } else if (target.length > 2 && is(target.at(-2), 'operator', '.')) {
    const key = keyOf(machine, last);
    const owner = expression(machine, target.slice(0, -2));
    if (key) setMember(machine, owner, key, span, value);
    else setUnnamed(machine, owner, value);
  }
}

function compound(machine: Machine, tokens: Token[], span: Span): Datum {
  const [{ text: keyword }, name] = tokens;
  const blocks = tokens.filter(isBlock);
  const head = tokens.find(isBrackets);
  const [body] = blocks;
  if (!body || /^(param|enum)$/.test(keyword)) return nothing(span);
  if (keyword === 'function' || keyword === 'filter') {
    machine.routines.set(name.text.replace(/^\w+:/, ''), { body, parameters: head });
    return nothing(span);
  }
  if (keyword === 'foreach') {
    const [variable, , ...source] = head?.items.filter(({ kind }) => kind !== 'end') ?? [];
    if (source.length === 0) return nothing(span);
    return machine.collected(loop(machine, variable.text, statement(machine, source), body), span);
  }
  for (const condition of tokens.filter(isBrackets)) run(machine, condition.items);
  if (keyword === 'if') return branches(machine, blocks, is(tokens.at(-2), 'word', 'else'), span);
  // The cases of a switch and the methods of a class are blocks inside its body.
  const inner = keyword === 'switch' || keyword === 'class' ? body.items.filter(isBlock) : blocks;
  const { jumped } = machine;
  const outputs = inner.flatMap(({ items }, i) => {
    const sure = i === 0 && /^(try|do|begin|process|end)$/.test(keyword);
    return sure ? run(machine, items) : machine.perhaps(() => run(machine, items));
  });
  if (keyword !== 'try') endJumps(machine, body, jumped);
  return machine.collected(outputs, span);
}

/** A `break` or `continue` ends with its loop, and a `return` does not. */
function endJumps(machine: Machine, body: Token, before: boolean): void {
  machine.jumped = before || (machine.jumped && machine.mentions(body, /\breturn\b/i));
}

function branches(machine: Machine, blocks: Token[], exhaustive: boolean, span: Span): Datum {
  const ways = blocks.map(
    ({ items }) =>
      (): Datum =>
        machine.collected(run(machine, items), span),
  );
  if (!exhaustive) ways.push(() => nothing(span));
  return oneOf(machine.either(ways), span);
}

/** Follows a body once for each item. For an item that may be missing, it may not run. */
export function loop(machine: Machine, variable: string, source: Datum, body: Token): Datum[] {
  const before = machine.jumped;
  const outer = variable === '_' && machine.variable('_', source.span);
  let interrupted = false;
  const outputs = machine.items(source).flatMap((item) => {
    const options = optionsIn(item);
    const once = (): Datum[] => {
      machine.assign(
        variable,
        oneOf(
          options.filter((option) => !isNothing(option)),
          item.span,
        ),
      );
      machine.jumped = false;
      const outputs = run(machine, body.items);
      interrupted ||= machine.jumped;
      return outputs;
    };
    const doubtful = options.some((it) => isNothing(it) || (it.kind === 'instance' && it.outside));
    return doubtful || interrupted ? machine.perhaps(once) : once();
  });
  machine.jumped = interrupted && variable !== '_';
  endJumps(machine, body, before);
  if (outer) machine.assign('_', outer);
  return outputs;
}
