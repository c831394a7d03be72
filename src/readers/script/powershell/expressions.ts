import type { Span } from '../../../source/source.js';
import { HOLE } from '../decoded.js';
import { FILLED_IN } from '../embedded.js';
import { type Datum, isNothing, itemsIn, nothing, optionsIn } from './data.js';
import type { Machine } from './machine.js';
import { fieldOf, indexed, invoke, member } from './members.js';
import { isAssignment, isBlock, statementsOf } from './split.js';
import { loop, run, statement } from './statements.js';
import { is, splitAt, type Token } from './tokens.js';

const CONSTANTS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);

/** Commas bind tighter than `+`. Any other operator gives an unknown value. */
export function expression(machine: Machine, tokens: Token[]): Datum {
  const span = machine.spanOf(tokens);
  const terms = splitAt(tokens, '+').map((term) => {
    const items = splitAt(term, ',').map((item) => operand(machine, item));
    const single = items.length === 1 && !is(term[0], 'operator', ',');
    return single ? items[0] : machine.list(items, span);
  });
  return terms.length > 0 ? terms.reduce((a, b) => sum(machine, a, b, span)) : nothing(span);
}

export function sum(machine: Machine, left: Datum, right: Datum, span: Span): Datum {
  if (isNothing(left)) return right;
  const listed = [left, right].flatMap(optionsIn).some(({ kind }) => kind === 'list');
  if (!listed) return machine.unknown('it is joined from pieces at run time', span);
  const first = left.kind === 'list' ? itemsIn(left) : machine.items(left);
  return machine.list(first.concat(machine.items(right)), span);
}

/** An object of a .NET type, as `New-Object` or `::new()` makes it. */
export function created(machine: Machine, type: string, args: Datum[], span: Span): Datum {
  if (/list|hashset|collection\b/i.test(type)) {
    const items = args.filter(({ kind }) => kind !== 'scalar').flatMap((arg) => machine.items(arg));
    return machine.list(items, span);
  }
  if (!/PSRoleDefinition|Permission|object\W*$|hashtable/i.test(type)) {
    return machine.unknown('it is an object of a type that is not followed', span);
  }
  return { ...machine.instance(span), isRole: /PSRoleDefinition/i.test(type) };
}

function operand(machine: Machine, tokens: Token[]): Datum {
  const span = machine.spanOf(tokens);
  let at = 0;
  while (is(tokens[at], 'group', '[') && tokens[at + 1] && tokens[at + 1].kind !== 'operator') at++;
  const casts = tokens
    .slice(0, at)
    .map((cast) => machine.textOf(cast))
    .join('');
  const first = tokens[at++];
  let datum = primary(machine, first);
  for (let next = tokens[at]; next?.tight; next = tokens[at]) {
    if (is(next, 'group', '[')) {
      datum = indexed(machine, datum, machine.collected(run(machine, next.items), span), span);
      at++;
    } else if (next.kind === 'operator' && tokens[at + 1]) {
      const call =
        tokens[at + 2]?.tight && /^[({]$/.test(tokens[at + 2].text) ? tokens[at + 2] : undefined;
      const type = next.text === '::' ? machine.textOf(first) : undefined;
      datum = access(machine, datum, { name: tokens[at + 1], call, type }, span);
      at += call ? 3 : 2;
    } else break;
  }
  if (at < tokens.length) {
    for (const token of tokens.slice(at)) if (token.kind === 'group') primary(machine, token);
    return machine.unknown('it is computed', span);
  }
  if (datum.kind === 'instance' && /PSRoleDefinition/i.test(casts)) datum.isRole = true;
  if (/^\[void\]/i.test(casts)) return nothing(span);
  return /\[\]|list|array/i.test(casts) ? machine.list(machine.items(datum), span) : datum;
}

interface Access {
  name: Token;
  /** The arguments, if it is a method. */
  call?: Token;
  /** The type, if the member is static. */
  type?: string;
}

function access(machine: Machine, owner: Datum, { name, call, type }: Access, span: Span): Datum {
  const key = keyOf(machine, name);
  if (key === undefined) return machine.unknown('it is computed', span);
  if (!call) return member(machine, owner, key, span);
  const method = key.toLowerCase();
  const block = isBlock(call) ? call : call.items.find(isBlock);
  if (method === 'foreach' && block)
    return machine.collected(loop(machine, '_', owner, block), span);
  const args = block
    ? [primary(machine, block)]
    : splitAt(call.items, ',').map((arg) => expression(machine, arg));
  return type && method === 'new'
    ? created(machine, type, args, span)
    : invoke(machine, owner, method, args, span);
}

/** The name of a member or of a hashtable's entry. */
export function keyOf(machine: Machine, token: Token): string | undefined {
  if (token.kind === 'word') return machine.textOf(token);
  const key = primary(machine, token);
  return key.kind === 'string' ? key.value : undefined;
}

function primary(machine: Machine, token: Token): Datum {
  const { kind, text, value } = token;
  const span = machine.spanOf([token]);
  if (value) {
    const inner = value.spanAt(0, value.text.length);
    if (!value.text.includes(HOLE)) return { kind: 'string', value: value.text, span: inner };
    const name = /^.\$\{?([\w:]+)\}?.$/.exec(machine.textOf(token))?.[1].toLowerCase();
    const whole = name ? machine.variable(name, inner) : undefined;
    const textual = whole && optionsIn(whole).every((option) => option.kind !== 'list');
    return textual ? whole : machine.unknown(FILLED_IN, inner);
  }
  if (kind === 'variable' || kind === 'splat') {
    const constant = CONSTANTS.get(text);
    return constant === undefined
      ? machine.variable(text, span)
      : { kind: 'scalar', value: constant, span };
  }
  if (kind === 'group') return group(machine, token, span);
  if (/^-?\d+$/.test(text)) return { kind: 'scalar', value: Number(text), span };
  return machine.unknown('it is computed', span);
}

function group(machine: Machine, { text, items }: Token, span: Span): Datum {
  if (text === '@{') return hashtable(machine, items, span);
  if (text === '@(') return machine.list(run(machine, items), span);
  if (text === '{') machine.perhaps(() => run(machine, items));
  if (text === '{' || text === '[') return machine.unknown('it is computed', span);
  const statements = statementsOf(items);
  if (statements.length === 1) return statement(machine, statements[0]);
  return machine.collected(run(machine, items), span);
}

function hashtable(machine: Machine, items: Token[], span: Span): Datum {
  const table = machine.instance(span);
  for (const entry of statementsOf(items)) {
    const equals = entry.findIndex(isAssignment);
    if (equals < 1 || equals === entry.length - 1) continue;
    const key = keyOf(machine, entry[0]) ?? machine.textOf(entry[0]);
    const value = statement(machine, entry.slice(equals + 1));
    const keySpan =
      entry[0].value?.spanAt(0, entry[0].value.text.length) ?? machine.spanOf([entry[0]]);
    fieldOf(machine, table, key, keySpan).content = value;
    // A role is known by what surrounds it too, so the outermost table is the one to search.
    for (const item of machine.items(value)) {
      const inner = item.kind === 'instance' && !item.label && !item.outside;
      if (inner && machine.candidates.delete(item)) machine.candidates.add(table);
    }
  }
  return table;
}
