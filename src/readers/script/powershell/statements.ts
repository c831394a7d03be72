import type { Span } from '../../../source/source.js';
import { type Datum, nothing, oneOf, optionsIn } from '../data.js';
import type { Decoded } from '../decoded.js';
import { branches, declare, followScript, jump, loop, sequence } from '../flow.js';
import type { Arguments, Machine } from '../machine.js';
import { spoil } from '../reach.js';
import { pipeline } from './commands.js';
import { cast, expression, keyOf, sum, variableAt } from './expressions.js';
import { copied, setMember } from './members.js';
import { isAssignment, isBlock, isKeyword, statementsOf } from './split.js';
import { is, splitAt, type Token, tokensUntil } from './tokens.js';

const isBrackets = (token: Token | undefined): boolean => is(token, 'group', '(');
const equalsIn = (tokens: Token[]): number =>
  tokens[0].kind === 'word' ? -1 : tokens.slice(0, -1).findIndex(isAssignment);
const givesUp = ({ items }: Token): boolean =>
  statementsOf(items).some(([{ text }]) => /^(throw|exit)$/.test(text));

export function followPowerShell(machine: Machine, script: Decoded): void {
  followScript(machine, script, (scan) => runBody(machine, tokensUntil(scan, '')));
}

/** Follows a block, and returns its outputs. */
export function run(machine: Machine, tokens: Token[]): Datum[] {
  return sequence(machine, statementsOf(tokens), (tokens) => {
    const value = statement(machine, tokens);
    return equalsIn(tokens) > 0 ? [] : machine.items(value);
  });
}

/** Follows a function or a script. A parameter that is not given takes its default. */
export function runBody(
  machine: Machine,
  body: Token[],
  inline?: Token,
  args?: Arguments,
): Datum[] {
  const declared = statementsOf(body).find(([first]) => is(first, 'word', 'param'))?.[1] ?? inline;
  const positional = [...(args?.positional ?? [])];
  machine.spend(declared?.items.length ?? 0);
  const parameters = splitAt(declared?.items ?? [], ',').flatMap((tokens) => {
    const at = tokens.findIndex(({ kind }) => kind === 'variable');
    return at < 0
      ? []
      : [{ types: tokens.slice(0, at), variable: tokens[at], preset: tokens.slice(at + 2) }];
  });
  // An alias, an abbreviation, an unknown splat or a pipe may give any parameter a value.
  const names = new Set(parameters.map(({ variable }) => variable.text));
  const unmatched = [...(args?.named ?? [])]
    .filter(([name]) => !names.has(name))
    .map(([, it]) => it);
  for (const { types, variable, preset } of parameters) {
    const span = machine.spanOf([variable]);
    const reason = args ? 'it is a parameter' : 'it is a parameter with no default';
    const open = { ...machine.instance(span, { reason, span, input: !args }), reach: unmatched };
    const presets = preset.length > 0 ? [expression(machine, preset)] : [];
    const omitted =
      unmatched.length > 0 || (!args && presets.length === 0) ? [...presets, open] : presets;
    const given = args?.named.get(variable.text);
    const isSwitch = types.some(({ items }) => is(items[0], 'word', 'switch'));
    // What follows a switch was taken for its value.
    if (isSwitch && given && given.kind !== 'scalar') positional.push(given);
    const value = given ?? (isSwitch ? undefined : positional.shift()) ?? oneOf(omitted, span);
    assign(machine, [...types, variable], value);
  }
  const rest = [...positional, ...unmatched];
  for (const name of rest.length > 0 ? ['args', 'input', '_'] : []) {
    machine.assign(name, machine.unknown('it is a parameter', rest[0].span, rest));
  }
  return run(machine, body);
}

export function statement(machine: Machine, tokens: Token[]): Datum {
  const [first] = tokens;
  const span = machine.spanOf(tokens);
  machine.offset = first.start;
  machine.spend(tokens.length);
  return machine.nested(() => {
    if (isKeyword(first)) return compound(machine, tokens, span);
    if (first.kind === 'word' && /^(return|throw|break|continue)$/.test(first.text)) {
      const value = tokens[1] ? statement(machine, tokens.slice(1)) : nothing(span);
      jump(machine, /^[bc]/.test(first.text) ? 'loop' : 'routine');
      return first.text === 'return' ? value : nothing(span);
    }
    const equals = equalsIn(tokens);
    if (equals < 1) return pipeline(machine, tokens);
    const target = tokens.slice(0, equals);
    const right = statement(machine, tokens.slice(equals + 1));
    const value =
      tokens[equals].text === '+='
        ? sum(machine, [expression(machine, target), right], [target, tokens.slice(equals + 1)])
        : right;
    assign(machine, target, value);
    return value;
  });
}

function assign(machine: Machine, written: Token[], value: Datum): void {
  const start = written.findIndex((token) => !is(token, 'group', '['));
  const target = written.slice(Math.max(0, start));
  const last = target[target.length - 1];
  if (target.length === 1 && last.kind === 'variable') {
    assignVariable(machine, written.slice(0, start), last, value);
    return;
  }
  const isIndex = is(last, 'group', '[');
  const owner = target.slice(0, isIndex ? -1 : -2);
  const isMember = owner.length > 0 && (isIndex || is(target.at(-2), 'operator', '.'));
  if (isMember && splitAt(target, ',').length === 1) {
    setMember(
      machine,
      expression(machine, owner),
      keyOf(machine, last),
      machine.spanOf([last]),
      value,
    );
    return;
  }
  // Several targets at once, or an operator such as `??=`.
  const span = machine.spanOf(target);
  const variables = target.filter(({ kind }) => kind === 'variable');
  const before = variables.map((it) => expression(machine, [it]));
  spoil(machine, 'an assignment', span, before);
  for (const [i, variable] of variables.entries()) {
    assignVariable(
      machine,
      [],
      variable,
      oneOf([before[i], machine.computed(span, [value])], span),
    );
  }
}

function assignVariable(machine: Machine, types: Token[], variable: Token, value: Datum): void {
  const span = machine.spanOf([variable]);
  const { name, scope } = variableAt(machine, variable);
  const before = (scope ?? machine.scopes.at(-1))?.fields.get(name)?.content;
  const declared = before && optionsIn(before).find((it) => it.kind === 'list' && it.declared);
  const typed =
    types.length === 0 && declared?.kind === 'list'
      ? copied(machine, value, declared.growable ?? false)
      : cast(machine, types, value, span);
  if (typed.kind === 'list' && typed !== value) typed.declared = true;
  // A number may be a counter, and `++` is not followed.
  const counter = typed.kind === 'scalar' && typeof typed.value === 'number';
  const held = counter ? machine.computed(span) : typed;
  if (held.kind === 'instance' || held.kind === 'list') held.label ??= machine.textOf(variable);
  machine.assign(name, held, scope);
}

function compound(machine: Machine, tokens: Token[], span: Span): Datum {
  const [{ text: keyword }, name] = tokens;
  const [head, body] = [tokens.find(isBrackets), tokens.find(isBlock)];
  if (!body || /^(param|enum)$/.test(keyword)) return nothing(span);
  if (/^(function|filter|class)$/.test(keyword)) {
    // The methods of a class are blocks inside its body.
    const items = keyword === 'class' ? body.items.filter(isBlock) : body.items;
    const text = machine.textOf({ ...body, start: name.end });
    declare(machine, name.text.replace(/^\w+:/, ''), text, (args) =>
      runBody(machine, items, head, args),
    );
    return nothing(span);
  }
  if (keyword === 'foreach') {
    const [variable, , ...source] = head?.items.filter(({ kind }) => kind !== 'end') ?? [];
    if (source.length === 0) return nothing(span);
    return forEach(machine, statement(machine, source), body, variable);
  }
  return branching(machine, tokens, span);
}

/** A statement whose blocks run once, several times or not at all. */
function branching(machine: Machine, tokens: Token[], span: Span): Datum {
  const keyword = tokens[0].text;
  const blocks = tokens.filter(isBlock);
  const heads = (): Datum[] =>
    tokens
      .filter(isBrackets)
      .flatMap(({ items }, i) =>
        i === 0 ? run(machine, items) : machine.perhaps(() => run(machine, items)),
      );
  const arms = blocks.map((block) => (): Datum[] => run(machine, block.items));
  const subjects = heads();
  if (keyword === 'if') return branches(machine, arms, is(tokens.at(-2), 'word', 'else'), span);
  if (/^(begin|end)$/.test(keyword)) return machine.collected(arms[0](), span);
  if (/^(try|trap)$/.test(keyword)) {
    // The script goes on after part of the first block only if another catches the error.
    const whole = keyword === 'try' && blocks.slice(1).every(givesUp);
    const outputs = arms.flatMap((arm, i) => (whole && i === 0 ? arm() : machine.perhaps(arm)));
    return machine.collected(outputs, span);
  }
  // The cases of a switch are blocks inside its body.
  const cases = keyword === 'switch' ? blocks[0].items.filter(isBlock) : [];
  const round = machine.computed(span, subjects);
  const outputs = loop(machine, [round], () => {
    heads();
    if (cases.length === 0) return arms[0]();
    return withItem(machine, round, () =>
      cases.flatMap(({ items }) => machine.perhaps(() => run(machine, items))),
    );
  });
  return machine.collected(outputs, span);
}

/** Follows a block once for each item, which is `$_` unless a variable is given. */
export function forEach(machine: Machine, source: Datum, body: Token, variable?: Token): Datum {
  const { jumped } = machine;
  const outputs = loop(machine, machine.items(source), (item) => {
    if (!variable) return withItem(machine, item, () => run(machine, body.items));
    machine.assign(variable.text, item);
    return run(machine, body.items);
  });
  if (!variable) machine.jumped = jumped;
  return machine.collected(outputs, source.span);
}

/** `$_` holds for one block, so no branch keeps it. */
export function withItem<T>(machine: Machine, item: Datum, follow: () => T): T {
  const { fields } = machine.scopes[machine.scopes.length - 1];
  const outer = fields.get('_');
  fields.set('_', { key: '_', keySpan: item.span, content: item, born: machine.branches });
  const result = follow();
  if (outer) fields.set('_', outer);
  else fields.delete('_');
  return result;
}
