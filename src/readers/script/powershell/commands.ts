import type { Span } from '../../../source/source.js';
import { mayDefineRole, mayHoldPartOfRole, mayRunAssignment } from '../../signs.js';
import { type Datum, nothing, oneOf, optionsIn, perhaps, spelling, textFrom } from '../data.js';
import { HOLE, verbatim } from '../decoded.js';
import { parseEmbedded } from '../embedded.js';
import { appendToFile, readFile, writeFile } from '../files.js';
import type { Arguments, Machine } from '../machine.js';
import { callOrWrapper, program } from '../programs.js';
import { disturb } from '../reach.js';
import { datumOf, snapshot } from '../snapshot.js';
import { joined } from '../text.js';
import { azureCmdlet } from './azure.js';
import type { Call } from './call.js';
import { computed, created, expression, primary } from './expressions.js';
import { setMember } from './members.js';
import { isBlock } from './split.js';
import { followPowerShell, forEach, run, withItem } from './statements.js';
import { is, splitAt, type Token } from './tokens.js';

const SILENT =
  /^(out-(null|host)|write-(host|verbose|debug|warning|error|information|progress)|exit)$/;
const HARMLESS =
  /^((get|test|format|measure|compare|split|resolve|read)-\w+|\w+-mg\w+|start-sleep|out-string|import-(module|csv)|new-(guid|temporaryfile)|f[lt]|(set|push|pop)-location|set-strictmode|select(-\w+)?|group-object)$/;
/** These can set any variable, and so can a common parameter such as `-OutVariable`. */
const UNBOUNDED = /^(\.|invoke-expression|iex|\w+-variable|[sngr]v|set)$/;
const SWITCH =
  /^(raw|force|append|nonewline|compress|ashashtable|unique|descending|passthru|verbose|debug|whatif)$/;

export function pipeline(machine: Machine, tokens: Token[]): Datum {
  const span = machine.spanOf(tokens);
  let datum: Datum | undefined;
  const chained = tokens.findIndex(
    ({ kind, text }) => kind === 'operator' && /^(&&|\|\|)$/.test(text),
  );
  for (const whole of splitAt(chained < 0 ? tokens : tokens.slice(0, chained), '|')) {
    const arrow = whole.findIndex(
      ({ kind, text }, i) => i > 0 && kind === 'word' && /^[1*]?>(?!&)/.test(text),
    );
    const stage = arrow < 0 ? whole : whole.slice(0, arrow);
    const [{ kind, text }] = stage;
    const called =
      kind === 'word' ? !/^[-!\d]/.test(text) : kind === 'operator' && /^[&.]$/.test(text);
    datum = called ? command(machine, stage, datum) : expression(machine, stage);
    if (arrow < 0) continue;
    const { words } = argumentsOf(machine, whole.slice(arrow));
    if (/^.?>$/.test(whole[arrow].text) && whole[arrow].text !== '>>' && words[1])
      writeFile(machine, words[1], datum);
    else disturb(machine, 'a redirection', span, words);
    datum = nothing(span);
  }
  if (chained >= 0) machine.perhaps(() => run(machine, tokens.slice(chained + 1)));
  return datum ?? nothing(span);
}

function command(machine: Machine, written: Token[], input: Datum | undefined): Datum {
  const tokens = is(written[0], 'operator', '&') && written[1] ? written.slice(1) : written;
  if (/^(foreach-object|foreach|%)$/.test(tokens[0].text) && input && tokens.length <= 3) {
    const [, flag, block = flag] = tokens;
    if (isBlock(block) && (flag === block || flag.text === '-process'))
      return forEach(machine, undefined, input, block);
  }
  const span = machine.spanOf(written);
  const read = (): ReturnType<typeof argumentsOf> => argumentsOf(machine, tokens);
  const parsed = input
    ? withItem(machine, machine.unknown('it is computed', span, [input]), read)
    : read();
  const args = { ...parsed, input, span };
  const title = spelling(args.words[0]).replace(/^[\w.]+\\(?=\w+-\w+$)/, '');
  const name = title.toLowerCase();
  const routine = machine.routines.get(name);
  if (routine) {
    if (input) args.named.set('', input);
    return machine.collected(callOrWrapper(machine, routine, args.words, span, args), span);
  }
  const given = [...args.words.slice(1), ...(input ? [input] : [])];
  if (
    UNBOUNDED.test(name) ||
    [...args.named.keys()].some((it) => /^(ov|pv|(out|pipeline)?variable)$/.test(it))
  ) {
    for (const text of given)
      if (
        text.kind === 'text' &&
        /-Az|az /i.test(spelling(text)) &&
        (mayDefineRole(spelling(text)) || mayRunAssignment(spelling(text)))
      )
        followPowerShell(machine, text.decoded);
    disturb(machine, name === '.' ? 'another script' : title, span, [...given, ...machine.scopes]);
  }
  if (name.endsWith('-location')) machine.moves++;
  const known = azureCmdlet(machine, title, args) ?? cmdlet(machine, name, args);
  if (known) return known;
  if (HARMLESS.test(name)) return machine.unknown(`it comes from ${title}`, span, given);
  // It may be a block, or one of the script's functions under another name.
  const hidden = name === HOLE || (machine.aliases.has(name) && machine.routines.size > 0);
  if (hidden)
    disturb(
      machine,
      'a command',
      span,
      machine.routines.size > 0 ? machine.scopes : [args.words[0]],
    );
  if (/-alias$/.test(name))
    for (const word of args.words) machine.aliases.add(spelling(word).toLowerCase());
  return program(machine, args.words, input, span);
}

function cmdlet(machine: Machine, name: string, args: Call): Datum | undefined {
  const { named, positional, input, span } = args;
  const path =
    named.get('path') ?? named.get('filepath') ?? named.get('literalpath') ?? positional[0];
  const subject = input ?? named.get('inputobject') ?? named.get('value') ?? positional.at(-1);
  if (SILENT.test(name)) return nothing(span);
  if (name === 'new-object') return newObject(machine, args);
  if (/^(get-content|gc|cat)$/.test(name) && path) return readFile(machine, path, span);
  if (/^(resolve|convert)-path$/.test(name) && path) return path;
  const inner =
    named.get('childpath') ?? named.get('filter') ?? positional[named.has('path') ? 0 : 1];
  if (
    /^(join-path|get-childitem|gci)$/.test(name) &&
    path &&
    positional.length <= 2 &&
    !named.has('recurse')
  ) {
    if (inner) return pathOf(machine, [path, inner], span);
    if (spelling(path).includes('*')) return path;
  }
  if (!subject) return undefined;
  const key = spelling(named.get('notepropertyname') ?? named.get('name'));
  const value = named.get('notepropertyvalue') ?? named.get('value');
  if (
    name === 'add-member' &&
    value &&
    !key.includes(HOLE) &&
    !/script|alias/i.test(spelling(named.get('membertype')))
  ) {
    setMember(machine, subject, key, span, value);
    return named.has('passthru') ? subject : nothing(span);
  }
  if (/^(write-output|echo)$/.test(name) || (name === 'out-string' && subject.kind === 'text'))
    return subject;
  if (/^(out-file|(set|add)-content)$/.test(name) && path) {
    if (name.startsWith('add') || named.has('append')) appendToFile(machine, path, subject, span);
    else writeFile(machine, path, subject);
    return nothing(span);
  }
  if (name === 'convertto-json') {
    const text = {
      ...textFrom({ text: HOLE, spanAt: () => span }),
      json: snapshot(machine, subject),
    };
    machine.candidates.add(text);
    return text;
  }
  if (name === 'convertfrom-json')
    return oneOf(
      optionsIn(subject).map((it) => fromJson(machine, it, span)),
      span,
    );
  const filters = /^(where(-object)?|\?|sort(-object)?|get-unique)$/.test(name);
  const picks =
    /^select(-object)?$/.test(name) &&
    positional.length === 0 &&
    ![...named.keys()].some((it) => /^(ex|p)/.test(it));
  if (!input || !(filters || picks)) return undefined;
  if (input.kind === 'instance' && input.outside) return input;
  const keepsAll = /^(sort|get)/.test(name)
    ? named.size === 0 || (named.has('unique') && named.size === 1 && positional.length === 0)
    : named.has('unique') && named.size === 1;
  // The order is not followed, so no later index may be trusted.
  return machine.list(
    [...machine.items(input).map((it) => (keepsAll ? it : perhaps(it))), nothing(span)],
    span,
  );
}

function pathOf(machine: Machine, [folder, name]: Datum[], span: Span): Datum {
  const at = { start: machine.offset, end: machine.offset };
  const path = joined(
    machine,
    [
      { ...at, datum: folder },
      { ...at, text: '/' },
      { ...at, datum: name },
    ],
    at.start,
  );
  return { ...path, span };
}

function fromJson(machine: Machine, text: Datum, span: Span): Datum {
  if (text.kind !== 'text')
    return text.kind === 'instance' && text.outside ? text : computed(machine, span, [text]);
  machine.spend(text.decoded.text.length / 64);
  // Loops over a long file of other settings would cost much, and show nothing.
  const idle =
    text.span.source !== span.source &&
    !/role/i.test(spelling(text)) &&
    !mayHoldPartOfRole(spelling(text));
  if (idle) return computed(machine, span, [text]);
  const { values, error } = text.json ? { values: [text.json] } : parseEmbedded(text.decoded);
  if (error || values.length !== 1) return computed(machine, span, [text]);
  machine.candidates.delete(text);
  const datum = datumOf(machine, values[0]);
  if (datum.kind === 'instance' && datum.span.source === span.source) machine.candidates.add(datum);
  return datum;
}

function argumentsOf(machine: Machine, tokens: Token[]): Arguments & { words: Datum[] } {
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
    named.set(
      key,
      oneOf(
        tables.map(({ fields }) => fields.get(key)?.content ?? nothing(table.span)),
        table.span,
      ),
    );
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

function newObject(machine: Machine, { named, positional, span }: Call): Datum {
  const [type, items] = named.has('typename') ? [named.get('typename'), ...positional] : positional;
  const given = named.get('argumentlist') ?? items;
  const object = created(machine, spelling(type), given ? machine.items(given) : [], span);
  const properties = named.get('property');
  if (!properties) return object;
  if (properties.kind !== 'instance' || object.kind !== 'instance')
    return computed(machine, span, [properties]);
  return Object.assign(properties, { type: object.type });
}
