// Programs that either language may start: the Azure CLI, and all that we do not know.
import type { Span } from '../../source/source.js';
import { type Datum, oneOf, optionsIn, spelling, textFrom } from './data.js';
import { sliced } from './decoded.js';
import { define, disown } from './definitions.js';
import { readFile } from './files.js';
import type { Machine } from './machine.js';
import { disturb } from './reach.js';

const AZ = /(?:^|[\\/])az(?:\.\w+)?$|^\uffff$/;
/** Programs that change no file, unless their output is sent to one. */
const HARMLESS =
  /^(az(\.\w+)?|\[\[?|test|true|false|set|shift|sleep|cd|pushd|popd|pwd|exit|trap|wait|ls|mkdir|mktemp|chmod|date|grep|head|tail|wc|tr|cut|jq|envsubst|base(name|64)|dirname|realpath|uuidgen|which|type|diff)$/;

/** Follows a program with these words, and gives its output. */
export function program(
  machine: Machine,
  words: Datum[],
  input: Datum | undefined,
  span: Span,
): Datum {
  const spelt = words.map(spelling);
  const name = /[\w.[-]{1,60}$/.exec(spelt[0])?.[0] ?? 'a command';
  // It may come after `sudo`, `xargs` or a function that retries it.
  const start = spelt.findIndex((word, i) => AZ.test(word) && /^[a-z]/.test(spelt[i + 1] ?? ''));
  const rest = start < 0 ? [] : spelt.slice(start + 1);
  const command = /^[a-z][\w -]*?(?= -| [^\w-]|$)/.exec(rest.join(' '))?.[0] ?? '';
  if (/^(cd|pushd|popd)$/.test(name)) machine.moves++;
  const options = optionsOf(words);
  const document = (...names: string[]): Datum => {
    const given = names.map((it) => options.get(it)).find(Boolean);
    if (!given) return machine.unknown('it is computed', span);
    return oneOf(
      optionsIn(given).map((it) => documentAt(machine, it, input, span)),
      span,
    );
  };
  if (/^role definition (create|update)/.test(command)) {
    // The CLI takes any start of an option's name.
    const key = [...options.keys()].find((it) => 'role-definition'.startsWith(it));
    define(machine, document(key ?? ''), span);
  } else if (/ role definition (create|update)/.test(command)) {
    disown(machine, document('body', 'b', 'role-definition'));
  } else if (putsDefinition(spelt)) {
    define(machine, document('body', 'b', 'payload', 'data', 'd', 'data-binary', 'data-raw'), span);
  } else {
    const given = [...words.slice(1), ...(input ? [input] : [])];
    if (!HARMLESS.test(name) || /download/.test(command))
      return disturb(machine, name, span, given);
    if (!AZ.test(name)) return transformed(machine, name, span, given);
  }
  return machine.unknown(`it comes from ${name}`, span);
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

/** By name without dashes. One with several values is the first. */
function optionsOf(words: Datum[]): Map<string, Datum> {
  const options = new Map<string, Datum>();
  for (const [i, word] of words.entries()) {
    const [flag, name, equals] = /^--?([a-z][\w-]*)(=|$)/i.exec(spelling(word)) ?? [];
    if (!flag || word.kind !== 'text') continue;
    const value = equals ? textFrom(sliced(word.decoded, flag.length)) : words[i + 1];
    if (value) options.set(name.toLowerCase(), value);
  }
  return options;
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
