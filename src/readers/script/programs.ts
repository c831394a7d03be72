// Programs that either language may start: the Azure CLI, and all that we do not know.

import type { Span } from '../../source/source.js';
import { type Datum, eachOption, optionsIn, spelling, textFrom } from './data.js';
import { HOLE, sliced } from './decoded.js';
import { define, disown } from './definitions.js';
import { readFile } from './files.js';
import { call } from './flow.js';
import type { Arguments, Machine, Routine } from './machine.js';
import { disturb } from './reach.js';
import { calledAzure } from './resources.js';

const AZ = /(?:^|[\\/])az(?:\.\w+)?$/;
/** These words are the CLI's, whatever stands in for its name. */
const ABOUT_ROLES = /^role (assignment|definition) \w|^ad sp create-for-rbac/;
/** Programs that change no file, unless their output is sent to one. */
const HARMLESS =
  /^(az(\.\w+)?|\[\[?|test|true|false|set|shift|sleep|cd|pushd|popd|pwd|exit|trap|wait|ls|mkdir|mktemp|chmod|date|grep|head|tail|wc|tr|cut|jq|envsubst|base(name|64)|dirname|realpath|uuidgen|which|type|diff)$/;

/** Follows a program with these words, and gives its output. */
export function program(machine: Machine, words: Datum[], span: Span, input?: Datum): Datum {
  const spelt = words.map(spelling);
  const name = /[\w.[-]{1,60}$/.exec(spelt[0])?.[0] ?? 'a command';
  const command = azureCommand(spelt);
  const options = optionsOf(machine, words);
  const document = (...names: string[]): Datum => {
    const given = names.map((it) => options.get(it)).find(Boolean);
    if (!given) return machine.computed(span);
    return eachOption(given, span, (it) => documentAt(machine, it, input, span));
  };
  if (/^az role definition (create|update)/.test(command)) {
    // The CLI takes any start of an option's name.
    const key = [...options.keys()].find((it) => it && 'role-definition'.startsWith(it));
    return calledAzure(machine, command, define(machine, document(key ?? ''), span), span);
  }
  if (/ role definition (create|update)/.test(command)) {
    disown(machine, document('body', 'b', 'role-definition'));
  } else if (putsDefinition(spelt)) {
    const body = document('body', 'b', 'data', 'd', 'data-binary', 'data-raw');
    return calledAzure(machine, name, define(machine, body, span), span);
  }
  const given = [...words.slice(1), ...(input ? [input] : [])];
  if (/download/.test(command)) disturb(machine, name, span, given);
  if (command) return calledAzure(machine, command, options, span);
  if (/^(cd|pushd|popd)$/.test(name)) machine.folderChanges++;
  return (HARMLESS.test(name) ? transformed : disturb)(machine, name, span, given);
}

/** Calls a function of the script's. If its words are a call of the CLI, it is taken to make that. */
export function callOrWrapper(
  machine: Machine,
  routine: Routine,
  words: Datum[],
  span: Span,
  args: Arguments,
): Datum[] {
  const before = machine.resources.length;
  const outputs = call(machine, routine, span, args);
  const command = azureCommand(words.map(spelling));
  const made = machine.resources.slice(before).some(({ type }) => type === command);
  const passesOn = /@args|&\s*\$|\baz\b|\beval\b/i.test(routine.text);
  return command && !made && passesOn ? [program(machine, words, span)] : outputs;
}

/** Such as `az group create`. It may come after `sudo`, `xargs` or a function that retries it. */
function azureCommand(words: string[]): string {
  const start = words.findIndex(
    (word, i) =>
      AZ.test(word) ||
      ((word === HOLE || i === 0) && ABOUT_ROLES.test(words.slice(i + 1, i + 4).join(' '))),
  );
  const rest = start < 0 ? '' : words.slice(start + 1, start + 12).join(' ');
  const [, command] = /^(?:--\S+ )*([a-z][\w -]*?)(?= [^a-z]|$)/.exec(rest) ?? [];
  return command ? `az ${command}` : '';
}

/** What a filter such as `jq` gives. The text that went in may be a role that it changes. */
function transformed(machine: Machine, name: string, span: Span, given: Datum[]): Datum {
  const result = machine.unknown(`it comes from ${name}`, span, given);
  for (const text of given.flatMap(optionsIn)) {
    if (text.kind !== 'text' || !/^(jq|envsubst|tr|grep|head|tail|cut)$/.test(name)) continue;
    text.doubt ??= result.outside;
    machine.handled.push({ text });
  }
  return result;
}

export function putsDefinition(words: string[]): boolean {
  const has = (shape: RegExp): boolean => words.some((word) => shape.test(word));
  return has(/^(-X|--method=)?put$/i) && has(/^[^{]*Microsoft\.Authorization\/roleDefinitions\//i);
}

/** By name without dashes. A word that we cannot place may hold any options, and has no name. */
function optionsOf(machine: Machine, words: Datum[]): Map<string, Datum> {
  const values = new Map<string, Datum[]>();
  let name = '';
  for (const word of words.slice(1)) {
    const [flag, key, equals] = /^--?([a-z][\w-]*)(=|$)/i.exec(spelling(word)) ?? [];
    if (flag && word.kind === 'text') {
      name = key.toLowerCase();
      values.set(name, equals ? [textFrom(sliced(word.decoded, flag.length))] : []);
    } else if (name === 'scopes' || values.get(name)?.length === 0) values.get(name)?.push(word);
    else if (word.kind !== 'text') values.set('', [word]);
  }
  return new Map([...values].map(([key, all]) => [key, machine.collected(all, words[0].span)]));
}

/** An option's JSON: written out, or in a file with or without `@` before its name. */
function documentAt(machine: Machine, given: Datum, input: Datum | undefined, span: Span): Datum {
  const text = spelling(given);
  if (given.kind === 'text' && (given.json || /[{\n]/.test(text))) return given;
  if (/^@(-|\/dev\/stdin)$/.test(text)) return input ?? machine.unknown('it is piped in', span);
  const path =
    given.kind === 'text' && text[0] === '@' ? textFrom(sliced(given.decoded, 1)) : given;
  return readFile(machine, path, span);
}
