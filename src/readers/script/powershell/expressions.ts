import type { Span } from '../../../source/source.js';
import {
  type Datum,
  type Instance,
  isNothing,
  isUnknown,
  knownText,
  mayBe,
  nothing,
  optionsIn,
} from '../data.js';
import type { Machine } from '../machine.js';
import { joined } from '../text.js';
import { copied, indexed, invoke, member, setMember } from './members.js';
import { isAssignment, isBlock, statementsOf } from './split.js';
import { run, runBody, statement } from './statements.js';
import { is, splitAt, type Token } from './tokens.js';

const CONSTANTS: Record<string, boolean | null> = { $true: true, $false: false, $null: null };
const GROWABLE = /(list|hashset|collection)\b/i;

/** Commas bind tighter than `+`. Any other operator gives an unknown value. */
export function expression(machine: Machine, tokens: Token[]): Datum {
  const span = machine.spanOf(tokens);
  const operands: Token[][] = [[]];
  for (const [i, token] of tokens.entries()) {
    const named = /^\d+$/.test(token.text) || /^(\.|::)$/.test(tokens[i - 1]?.text ?? '');
    if (token.kind === 'word' && !named) operands.push([]);
    else operands[operands.length - 1].push(token);
  }
  if (operands.length > 1) {
    // An operator such as `-and` may skip its second operand.
    const values = operands
      .filter((it) => it.length > 0)
      .flatMap((it, i) => {
        const value = (): Datum[] => [expression(machine, it)];
        return i === 0 ? value() : machine.perhaps(value);
      });
    return computed(machine, span, values);
  }
  const terms = splitAt(tokens, '+');
  const values = terms.map((term) => {
    const items = splitAt(term, ',').map((item) => operand(machine, item));
    return items.length === 1 && !is(term[0], 'operator', ',')
      ? items[0]
      : machine.list(items, span);
  });
  return values.length > 1 ? sum(machine, values, terms) : (values[0] ?? nothing(span));
}

/** An unknown value. Text that goes into it may be a role, which is then changed. */
export function computed(machine: Machine, span: Span, from: Datum[]): Instance {
  const result = machine.computed(span, from);
  for (const text of from.flatMap(optionsIn))
    if (text.kind === 'text') text.doubt ??= result.outside;
  return result;
}

/** The first term decides whether `+` joins lists or text. */
export function sum(machine: Machine, values: Datum[], terms: Token[][]): Datum {
  const span = machine.spanOf(terms.flat());
  const [first] = values;
  if (isNothing(first) && values.length === 2) return values[1];
  const deciding = mayBe('text', first) ? [first] : values;
  if (deciding.some((it) => mayBe('list', it))) {
    const items = values.flatMap((it) => machine.items(it));
    return machine.list(items, span);
  }
  if (!values.some((it) => mayBe('text', it))) return computed(machine, span, values);
  const pieces = terms.map((term, i) => ({
    datum: values[i],
    start: term[0].start,
    end: term[term.length - 1].end,
  }));
  return joined(machine, pieces, pieces[0].start);
}

/** An object of a .NET type, as `New-Object` or `::new()` makes it. */
export function created(machine: Machine, type: string, args: Datum[], span: Span): Datum {
  if (GROWABLE.test(type)) {
    const items = args.filter(({ kind }) => kind !== 'scalar').flatMap((arg) => machine.items(arg));
    return { ...machine.list(items, span), growable: true };
  }
  if (/PSRoleDefinition/i.test(type)) return { ...machine.instance(span), type: 'role' };
  if (/Permission/i.test(type)) return { ...machine.instance(span), type: 'permission' };
  if (/object\W*$|hashtable/i.test(type)) return machine.instance(span);
  const own = machine.routines.has(type.toLowerCase().replace(/[[\]]/g, '')) ? machine.scopes : [];
  return machine.unknown('it is an object of a type that is not followed', span, [...args, ...own]);
}

export function cast(machine: Machine, types: Token[], datum: Datum, span: Span): Datum {
  // An attribute, such as `[Parameter()]`, is no type.
  const written = types
    .map((it) => machine.textOf(it))
    .filter((it) => !it.includes('('))
    .join('');
  if (/^\[void\]/i.test(written)) return nothing(span);
  if (/\[ref\]/i.test(written)) return computed(machine, span, [...machine.scopes]);
  if (isUnknown(datum)) return datum;
  if (GROWABLE.test(written) || /\[\]|array/i.test(written))
    return copied(machine, datum, GROWABLE.test(written));
  if (datum.kind === 'instance' && /PSRoleDefinition/i.test(written)) datum.type = 'role';
  return mayBe('list', datum) && /string/i.test(written) ? computed(machine, span, [datum]) : datum;
}

function operand(machine: Machine, tokens: Token[]): Datum {
  const span = machine.spanOf(tokens);
  let at = 0;
  while (is(tokens[at], 'group', '[') && tokens[at + 1] && tokens[at + 1].kind !== 'operator') at++;
  const types = tokens.slice(0, at);
  const first = tokens[at++];
  let datum = primary(machine, first);
  for (let next = tokens[at]; next?.tight; next = tokens[at]) {
    if (is(next, 'group', '[')) {
      datum = indexed(machine, datum, machine.collected(run(machine, next.items), span), span);
      at++;
    } else if (next.kind === 'operator' && tokens[at + 1]) {
      const [name, after] = [keyOf(machine, tokens[at + 1]), tokens[at + 2]];
      const call = after?.tight && /^[({]$/.test(after.text) ? after : undefined;
      const args = call && argumentsIn(machine, call);
      const constructs = next.text === '::' && /^new$/i.test(name ?? '');
      if (!args) datum = member(machine, datum, name, span);
      else if (constructs) datum = created(machine, machine.textOf(first), args, span);
      else datum = invoke(machine, datum, name ?? '', args, span);
      at += call ? 3 : 2;
    } else break;
  }
  if (at < tokens.length)
    return computed(machine, span, [datum, ...tokens.slice(at).map((it) => primary(machine, it))]);
  return cast(machine, types, datum, span);
}

/** A method takes its arguments in brackets, or one block without them. */
function argumentsIn(machine: Machine, call: Token): Datum[] {
  const given = isBlock(call) ? [[call]] : splitAt(call.items, ',');
  return given.map((tokens) => expression(machine, tokens));
}

/** The name of a member or of a hashtable's entry, if it is known. */
export function keyOf(machine: Machine, token: Token): string | undefined {
  if (token.kind === 'word') return machine.textOf(token);
  const { items } = token;
  return knownText(
    token.text === '['
      ? machine.collected(run(machine, items), machine.spanOf([token]))
      : primary(machine, token),
  );
}

/** A variable's name, and its scope if that is written before it. */
export function variableAt(machine: Machine, { text }: Token): { name: string; scope?: Instance } {
  const name = text.replace(/^(script|global|local|private|using):/, '').replace(/^psitem$/, '_');
  return { name, scope: /^(script|global):/.test(text) ? machine.scopes[0] : undefined };
}

export function primary(machine: Machine, token: Token): Datum {
  const { kind, text, parts, items } = token;
  const span = machine.spanOf([token]);
  if (parts) {
    const pieces = parts.map((part) =>
      'kind' in part ? { ...part, datum: primary(machine, part) } : part,
    );
    return joined(machine, pieces, token.start + 1);
  }
  if (kind === 'variable' || kind === 'splat') {
    const { name, scope } = variableAt(machine, token);
    const value = CONSTANTS[`$${name}`];
    return value === undefined
      ? machine.variable(name, span, scope)
      : { kind: 'scalar', value, span };
  }
  if (/^\d+$/.test(text)) return { kind: 'scalar', value: Number(text), span };
  if (kind !== 'group') return machine.computed(span);
  if (text === '[')
    return created(machine, machine.routines.has(items[0]?.text) ? items[0].text : '', [], span);
  if (text === '@{') return hashtable(machine, items, span);
  if (text === '@(') return machine.list(run(machine, items), span);
  if (text === '{') {
    // A block is followed where it stands. Whatever gets hold of it may run it again.
    const { jumped } = machine;
    machine.perhaps(() => runBody(machine, items));
    machine.jumped = jumped;
    return machine.computed(span, [...machine.scopes]);
  }
  const statements = statementsOf(items);
  if (statements.length === 1) return statement(machine, statements[0]);
  return machine.collected(run(machine, items), span);
}

function hashtable(machine: Machine, items: Token[], span: Span): Datum {
  const table = machine.instance(span);
  for (const entry of statementsOf(items)) {
    const equals = entry.findIndex(isAssignment);
    if (equals < 1 || equals === entry.length - 1) continue;
    const value = statement(machine, entry.slice(equals + 1));
    const keySpan = entry[0].parts?.length
      ? machine.spanOf(entry[0].parts)
      : machine.spanOf([entry[0]]);
    setMember(machine, table, keyOf(machine, entry[0]), keySpan, value);
    // A role is known by what surrounds it too, so the outermost table is the one to search.
    for (const item of machine.items(value)) {
      const inner = item.kind === 'instance' && !item.label && !item.outside;
      if (inner && machine.candidates.delete(item)) machine.candidates.add(table);
    }
  }
  return table;
}
