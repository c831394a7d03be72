import type { Span } from '../../../source/source.js';
import { type Datum, nothing, optionsIn, perhaps } from './data.js';
import { created, expression } from './expressions.js';
import type { Machine, Routine } from './machine.js';
import { setMember } from './members.js';
import { recordRole, recordShaped } from './roles.js';
import { isAssignment, isBlock, statementsOf } from './split.js';
import { loop, run } from './statements.js';
import { is, splitAt, type Token } from './tokens.js';

const DEFINES = /^(new|set)-az(urerm)?roledefinition$/;
const FETCHES = /^get-az(urerm)?roledefinition$/;
const SILENT =
  /^(out-null|out-file|out-host|write-(host|verbose|debug|warning|error|information))$/;
const FILTERS = /^(where-object|where|\?|select-object|select|sort-object|sort|get-unique)$/;
/** A function that says nothing of roles or operations is not worth following at each call. */
const RELEVANT = /actions|role|\w\.\w+\/|\*\/\w/i;

interface Arguments {
  named: Map<string, Datum>;
  positional: Datum[];
}

export function pipeline(machine: Machine, tokens: Token[]): Datum {
  let datum: Datum | undefined;
  const chained = tokens.findIndex(
    ({ kind, text }) => kind === 'operator' && /^(&&|\|\|)$/.test(text),
  );
  for (const stage of splitAt(chained < 0 ? tokens : tokens.slice(0, chained), '|')) {
    const [{ kind, text }] = stage;
    const called = kind === 'word' ? !/^[-!\d]/.test(text) : is(stage[0], 'operator', '&');
    datum = called ? command(machine, stage, datum) : expression(machine, stage);
  }
  if (chained >= 0) machine.perhaps(() => run(machine, tokens.slice(chained + 1)));
  return datum ?? nothing(machine.spanOf(tokens));
}

function command(machine: Machine, tokens: Token[], input: Datum | undefined): Datum {
  const span = machine.spanOf(tokens);
  const name = tokens[0].text.replace(/^.*\\/, '');
  const block = tokens.find(isBlock);
  if (
    /^(foreach-object|foreach|%)$/.test(name) &&
    input &&
    block &&
    tokens.filter(isBlock).length === 1
  ) {
    return machine.collected(loop(machine, '_', input, block), span);
  }
  const args = argumentsOf(machine, tokens.slice(1));
  const { named, positional } = args;
  const routine = machine.routines.get(name);
  if (routine && !routine.running && machine.mentions(routine.body, RELEVANT)) {
    return machine.collected(call(machine, routine, args), span);
  }
  if (FETCHES.test(name)) {
    const base = named.get('name') ?? positional[0] ?? nothing(span);
    const reason = 'it starts from another role, whose grants it keeps';
    return { ...machine.instance(span, { reason, span, base }), isRole: true };
  }
  if (name === 'new-object') return newObject(machine, tokens, args);
  if (SILENT.test(name)) return nothing(span);
  if (FILTERS.test(name) && input) return filtered(machine, name, input, args, span);

  const subject = input ?? named.get('role') ?? named.get('inputobject') ?? positional[0];
  const objects = (subject ? machine.items(subject) : [])
    .flatMap(optionsIn)
    .filter((it) => it.kind === 'instance');
  for (const object of objects) {
    if (DEFINES.test(name)) recordRole(machine, object, name.startsWith('new'));
    else if (name === 'convertto-json') recordShaped(machine, object);
    else if (name === 'add-member') addMember(machine, object, args);
  }
  if (subject && (name === 'write-output' || named.has('passthru'))) return subject;
  const written = /^[\w-]{1,60}$/.test(name) ? machine.textOf(tokens[0]) : 'a command';
  return machine.unknown(`it comes from ${written}`, span);
}

function argumentsOf(machine: Machine, tokens: Token[]): Arguments {
  const args: Arguments = { named: new Map(), positional: [] };
  let name: string | undefined;
  for (let at = 0; at < tokens.length; ) {
    const first = tokens[at];
    const flag = first.kind === 'word' && /^[-\u2013\u2014]([a-z]\w*):?$/.exec(first.text);
    if (flag) {
      name = flag[1];
      args.named.set(name, { kind: 'scalar', value: true, span: machine.spanOf([first]) });
      at++;
      continue;
    }
    const start = at++;
    const comma = (i: number): boolean => is(tokens[i], 'operator', ',');
    while (at < tokens.length && (tokens[at].tight || comma(at) || comma(at - 1))) at++;
    const value = argument(machine, tokens.slice(start, at));
    if (first.kind === 'splat' && (value.kind !== 'instance' || value.outside)) {
      args.named.set('', value);
    } else if (first.kind === 'splat' && value.kind === 'instance') {
      machine.spend(value.fields.size);
      for (const [key, { content }] of value.fields) args.named.set(key, content);
    } else if (name) args.named.set(name, value);
    else args.positional.push(value);
    name = undefined;
  }
  return args;
}

/** As an argument, a bare word is a string. */
function argument(machine: Machine, tokens: Token[]): Datum {
  const span = machine.spanOf(tokens);
  const items = splitAt(tokens, ',').map((item): Datum => {
    if (item.length > 1 || item[0].kind !== 'word') return expression(machine, item);
    return { kind: 'string', value: machine.textOf(item[0]), span: machine.spanOf(item) };
  });
  return machine.collected(items, span);
}

function newObject(machine: Machine, tokens: Token[], { named, positional }: Arguments): Datum {
  const span = machine.spanOf(tokens);
  const type = named.get('typename') ?? positional.shift();
  const written =
    type?.kind === 'string'
      ? type.value
      : tokens.map((it) => (it.kind === 'word' ? it.text : '')).join(' ');
  const items = named.get('argumentlist') ?? positional[0];
  const args = items ? machine.items(items) : [];
  const object = created(machine, written, args, span);
  const properties = named.get('property');
  if (properties?.kind !== 'instance') return object;
  properties.isRole ||= object.kind === 'instance' && object.isRole;
  return properties;
}

function addMember(machine: Machine, object: Datum, { named }: Arguments): void {
  const key = named.get('notepropertyname') ?? named.get('name');
  const value = named.get('notepropertyvalue') ?? named.get('value');
  if (key?.kind === 'string' && value) setMember(machine, object, key.value, key.span, value);
}

function filtered(
  machine: Machine,
  name: string,
  input: Datum,
  args: Arguments,
  span: Span,
): Datum {
  const flags = [...args.named.keys()];
  const selects = name.startsWith('select');
  if (selects && (args.positional.length > 0 || flags.some((flag) => /^(exp|prop)/.test(flag)))) {
    return machine.unknown('it is computed', span);
  }
  if (input.kind === 'instance') return input;
  const keepsAll =
    /^(sort|get)/.test(name) || (selects && flags.every((flag) => flag === 'unique'));
  const items = machine.items(input);
  return machine.list(keepsAll ? items : items.map(perhaps), span);
}

/** Follows a function, or a whole script. A parameter that is not given takes its default. */
export function call(machine: Machine, routine: Routine, args?: Arguments): Datum[] {
  const { jumped } = machine;
  routine.called = true;
  routine.running = true;
  const outputs = machine.inScope(() => {
    bind(machine, routine.body.items, routine.parameters, args);
    return run(machine, routine.body.items);
  });
  routine.running = false;
  machine.jumped = jumped;
  return outputs;
}

export function bind(machine: Machine, body: Token[], inline?: Token, args?: Arguments): void {
  const declared = statementsOf(body).find(([first]) => is(first, 'word', 'param'))?.[1] ?? inline;
  const positional = [...(args?.positional ?? [])];
  machine.spend(declared?.items.length ?? 0);
  const parameters = splitAt(declared?.items ?? [], ',');
  const variableOf = (tokens: Token[]): Token | undefined =>
    tokens.find(({ kind }) => kind === 'variable');
  const names = new Set(parameters.map((tokens) => variableOf(tokens)?.text));
  // An alias, an abbreviation or an unknown splat may give any parameter a value.
  const exact = args && [...args.named.keys()].every((name) => names.has(name));
  for (const tokens of parameters) {
    const variable = variableOf(tokens);
    if (!variable) continue;
    const span = machine.spanOf([variable]);
    const equals = tokens.findIndex(isAssignment);
    const preset = equals < 0 ? [] : tokens.slice(equals + 1);
    const value =
      args?.named.get(variable.text) ??
      positional.shift() ??
      (preset.length > 0 ? expression(machine, preset) : undefined);
    const omitted = exact && !tokens.some((token) => machine.mentions(token, /ValueFromPipeline/i));
    const input = { reason: 'it is a parameter with no default', span, input: true };
    machine.assign(
      variable.text,
      value ?? (omitted ? nothing(span) : machine.instance(span, input)),
    );
  }
}
