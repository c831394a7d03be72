import type { Span } from '../../../source/source.js';
import { type Datum, nothing, oneOf, optionsIn } from '../data.js';
import { verbatim } from '../decoded.js';
import type { Arguments, Machine } from '../machine.js';
import { joined } from '../text.js';
import { computed, expression, primary } from './expressions.js';
import { is, splitAt, type Token } from './tokens.js';

const SWITCH =
  /^(raw|force|append|nonewline|compress|ashashtable|unique|descending|passthru|verbose|debug|whatif)$/;

/** A command with all that it is given. */
export interface Call extends Arguments {
  /** Each word in turn, as a program would get it. */
  words: Datum[];
  input?: Datum;
  span: Span;
}

export function argumentsOf(machine: Machine, tokens: Token[]): Arguments & { words: Datum[] } {
  const args = { named: new Map<string, Datum>(), positional: [] as Datum[], words: [] as Datum[] };
  const comma = (i: number): boolean => is(tokens[i], 'operator', ',');
  let name: string | undefined;
  for (let at = 0; at < tokens.length; ) {
    const start = at++;
    const first = tokens[start];
    const flag = first.kind === 'word' && /^[-\u2013\u2014]([a-z]\w*):?$/.exec(first.text);
    while (!flag && at < tokens.length && (tokens[at].tight || comma(at) || comma(at - 1))) at++;
    const items = splitAt(tokens.slice(start, at), ',').map((item) => argument(machine, item));
    const value = machine.collected(items, machine.spanOf(tokens.slice(start, at)));
    for (const word of start > 0 && value.kind === 'list' ? machine.items(value) : [value])
      args.words.push(word);
    if (flag) args.named.set(flag[1], { kind: 'scalar', value: true, span: value.span });
    else if (first.kind === 'splat') splat(machine, value, args.named);
    else if (name) args.named.set(name, value);
    else if (start > 0) args.positional.push(value);
    name = flag && !SWITCH.test(flag[1]) ? flag[1] : undefined;
  }
  return args;
}

/** The empty name stands for any parameter. */
function splat(machine: Machine, table: Datum, named: Map<string, Datum>): void {
  const tables = optionsIn(table).filter((it) => it.kind === 'instance');
  if (tables.length === 0 || tables.some((it) => it.outside ?? it.doubt))
    named.set('', computed(machine, table.span, [table]));
  for (const key of new Set(tables.flatMap(({ fields }) => [...fields.keys()]))) {
    machine.spend(tables.length);
    const values = tables.map(({ fields }) => fields.get(key)?.content ?? nothing(table.span));
    named.set(key, oneOf(values, table.span));
  }
}

/** As an argument, a bare word is a string, and so is a variable with text after it. */
function argument(machine: Machine, tokens: Token[]): Datum {
  const isText = ({ kind }: Token): boolean => kind === 'word' || kind === 'operator';
  const bare =
    isText(tokens[0]) ||
    (tokens[1] && /^[\\/_-]/.test(tokens[1].text) && tokens[1].kind === 'word');
  if (!bare) return expression(machine, tokens);
  const pieces = tokens.map((it) =>
    isText(it) || it.text === '['
      ? verbatim(machine.script, it.start, it.end)
      : { ...it, datum: primary(machine, it) },
  );
  return joined(machine, pieces, tokens[0].start);
}
