import type { Span } from '../../../source/source.js';
import {
  type Datum,
  isNothing,
  mayBe,
  nothing,
  oneOf,
  optionsIn,
  perhaps,
  spelling,
  textFrom,
} from '../data.js';
import { HOLE, sliced } from '../decoded.js';
import type { Machine } from '../machine.js';
import { spoil } from '../reach.js';
import { joined } from '../text.js';
import { printed, run } from './commands.js';
import type { Expansion, Word } from './words.js';

const ASSIGNMENT = /^([A-Za-z_]\w*)(\+|\[.*?\]\+?)?=/;
const DECLARES = /^(export|local|readonly|declare|typeset)$/;
const SETS_VARIABLES = /^(read|readarray|mapfile|getopts|printf|unset|let)$/;
/** The variable that holds a function's arguments. */
export const ARGUMENTS = '@';

export function expanded(machine: Machine, { parts, start }: Word): Datum {
  const pieces = parts.map((part) =>
    'text' in part ? part : { ...part, datum: substituted(machine, part) },
  );
  const [only] = pieces;
  if (pieces.length === 1 && 'datum' in only && only.index === '@') return only.datum;
  return joined(machine, pieces, start);
}

/** The words that one comes to. Text is split at spaces only where `splits` says so. */
export function fields(machine: Machine, word: Word, splits: (text: string) => boolean): Datum[] {
  const value = expanded(machine, word);
  const written = machine.textOf(word);
  if (/^[^"'{$]*\{[^"'{}]*(,|\.\.)/.test(written)) return [machine.computed(value.span)];
  if (value.kind !== 'text' || !/^\$[^'"]/.test(written) || !splits(value.decoded.text))
    return machine.items(value);
  const found = value.decoded.text.matchAll(/\S+/g);
  return Array.from(found, ({ 0: text, index }) =>
    textFrom(sliced(value.decoded, index, index + text.length)),
  );
}

function substituted(machine: Machine, expansion: Expansion): Datum {
  const { variable, index, fallback, commands } = expansion;
  const span = machine.spanOf([expansion]);
  if (commands) {
    // What it assigns is lost with its shell.
    const [outputs] = machine.either([() => run(machine, commands), () => []]);
    return printed(machine, outputs, span);
  }
  if (!variable) {
    const [, assigned] = /^\$\{(\w+):?=/.exec(machine.textOf(expansion)) ?? [];
    if (assigned) forget(machine, assigned, span);
    return machine.computed(span);
  }
  const value = /^\d/.test(variable)
    ? argumentAt(machine, Number(variable) - 1, span)
    : itemAt(machine, machine.variable(variable, span), index, span);
  if (!fallback) return value;
  const set = optionsIn(value).filter((it) => !isNothing(it) && spelling(it) !== '');
  const sure = set.length === optionsIn(value).length && set.every(({ kind }) => kind === 'text');
  const result = sure ? value : oneOf([expanded(machine, fallback), ...set.map(asDefaulted)], span);
  if (expansion.assigns) machine.assign(variable, result, machine.scopeOf(variable));
  return result;
}

function asDefaulted(datum: Datum): Datum {
  const isInput =
    datum.kind === 'instance' &&
    (datum.born === 0 || datum.outside?.input) &&
    !datum.outside?.command;
  return isInput ? { ...datum, defaulted: true } : datum;
}

function argumentAt(machine: Machine, index: number, span: Span): Datum {
  const all = machine.variable(ARGUMENTS, span);
  if (all.kind === 'list' && index >= 0) return itemAt(machine, all, String(index), span);
  return machine.instance(span, { reason: 'it is an argument', span, input: true });
}

/** Without an index, an array stands for its first item. */
function itemAt(machine: Machine, value: Datum, index: string | undefined, span: Span): Datum {
  if (index === '@' || (!index && !mayBe('list', value))) return value;
  const items = machine.items(value);
  const before = items.slice(0, Number(index ?? 0) + 1);
  const counted = before.every(
    (it) => !optionsIn(it).some(isNothing) && !machine.changes.has(it.span),
  );
  return counted ? (items[Number(index ?? 0)] ?? nothing(span)) : machine.computed(span);
}

/** Carries out the assignments that a command starts with or declares, and gives its other words. */
export function assignAll(machine: Machine, words: Word[]): Word[] {
  const written = words.map((word) => machine.textOf(word));
  const declares = DECLARES.test(written[0] ?? '');
  const command = declares ? -1 : written.findIndex((it) => !ASSIGNMENT.test(it) && it[0] !== '(');
  const flags = declares ? written.filter((it) => it[0] === '-').join('') : '';
  const local = /^(local|declare|typeset)$/.test(written[0] ?? '') && !flags.includes('g');
  for (const [i, word] of words.slice(0, command < 0 ? undefined : command).entries()) {
    const span = machine.spanOf([word]);
    const [prefix, name, operator] = ASSIGNMENT.exec(written[i]) ?? [];
    if (!prefix) {
      if (local && i > 0 && /^\w+$/.test(written[i])) machine.assign(written[i], nothing(span));
      else if (written[i].includes('=') && written[i][0] !== '(')
        spoil(machine, written[0], span, machine.scopes);
      continue;
    }
    const array = written[i + 1]?.[0] === '(' ? words[i + 1] : undefined;
    let value = assigned(machine, word, prefix.length, array);
    // A reference to another variable changes that one.
    if (flags.includes('n')) forget(machine, spelling(value), span);
    if (operator === '+' && value.kind === 'list') {
      value = machine.list(
        [...machine.items(machine.variable(name, span)), ...value.items.content],
        span,
      );
    } else if (operator || /[Anuli]/.test(flags)) value = machine.computed(span);
    if (value.kind === 'instance') value.label ??= `$${name}`;
    // Before a command, it holds for that command alone.
    if (command >= 0) value = oneOf([machine.variable(name, span), value], span);
    machine.assign(name, value, local ? undefined : machine.scopeOf(name));
  }
  return command < 0 ? [] : words.slice(command);
}

function assigned(machine: Machine, word: Word, skipped: number, array: Word | undefined): Datum {
  const [head, ...tail] = word.parts;
  const [items] = array?.parts ?? [];
  if (array && items && 'commands' in items) {
    const all = (items.commands ?? []).flatMap(({ words }) => words);
    const values = all.flatMap((it) => fields(machine, it, () => true));
    // The words of a command's output are any number of items.
    const open = all.some((it) => /^[$`]/.test(machine.textOf(it)));
    return machine.list(open ? values.map(perhaps) : values, machine.spanOf([array]));
  }
  const start = word.start + skipped;
  const rest =
    'text' in head && head.text.length > skipped
      ? [{ ...head, text: head.text.slice(skipped), start }]
      : [];
  return expanded(machine, { ...word, parts: [...rest, ...tail], start });
}

/** True if the command is one that sets the variables which it names. They are then unknown. */
export function setsVariables(
  machine: Machine,
  command: string,
  args: Datum[],
  span: Span,
): boolean {
  const names = args.map(spelling);
  if (command === 'shift' || (command === 'set' && names.includes('--')))
    forget(machine, ARGUMENTS, span);
  if (!SETS_VARIABLES.test(command)) return false;
  for (const name of command === 'printf' ? names.slice(1, 2) : names)
    forget(machine, name.replace(/\[.*/s, ''), span, command);
  return true;
}

function forget(
  machine: Machine,
  name: string,
  span: Span,
  command: string = 'an assignment',
): void {
  if (name === HOLE) spoil(machine, command, span, machine.scopes);
  if (!/^(\w+|@)$/.test(name)) return;
  const value = machine.unknown(`it comes from ${command}`, { ...span });
  machine.assign(name, { ...value, label: `$${name}` }, machine.scopeOf(name));
}
