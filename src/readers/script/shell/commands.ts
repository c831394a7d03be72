import type { Span } from '../../../source/source.js';
import { mayDefineRole, mayRunAssignment } from '../../signs.js';
import { type Datum, isNothing, oneOf, optionsIn, spelling, textFrom } from '../data.js';
import { type Decoded, HOLE, replaced, type Scan } from '../decoded.js';
import { appendToFile, readFile, writeFile } from '../files.js';
import { branches, declare, followScript, jump, loop, sequence } from '../flow.js';
import type { Machine } from '../machine.js';
import { callOrWrapper, program } from '../programs.js';
import { disturb } from '../reach.js';
import { type Command, commandsUntil } from './parse.js';
import { ARGUMENTS, assignAll, expanded, fields, setsVariables } from './variables.js';

const RUNS_SCRIPTS =
  /\b(eval|(ba|z|k|da|s)?sh|su|sudo|env|timeout|xargs|parallel|docker|podman|kubectl)$/;

/** Follows a shell script, and tells where a quote is left open. */
export function followShell(machine: Machine, script: Decoded): Span | undefined {
  const scan: Scan = { script, text: script.text, at: 0, depth: 0 };
  followScript(machine, script, () => run(machine, commandsUntil(scan, '')));
  return scan.unclosed === undefined ? undefined : script.spanAt(scan.unclosed, scan.unclosed + 1);
}

/** Follows commands, and gives what they print. */
export function run(machine: Machine, commands: Command[]): Datum[] {
  let piped: Datum | undefined;
  return sequence(machine, [...commands.entries()], ([i, command]) => {
    const feeds = commands[i + 1]?.joint === '|';
    const input = command.joint === '|' ? piped : undefined;
    const follow = (): Datum[] => machine.nested(() => redirected(machine, command, input));
    // What a stage of a pipeline assigns is lost with its shell.
    const first = command.words[0] ? machine.textOf(command.words[0]) : '';
    const assigns =
      command.keyword || machine.routines.has(first) || /=|^(read|export)$/.test(first);
    const sure =
      !/&&|\|\|/.test(command.joint) && !(assigns && (input || feeds || command.detached));
    const outputs = sure ? follow() : machine.perhaps(follow);
    piped = printed(machine, outputs, machine.script.spanAt(command.start, command.start));
    return feeds ? [] : outputs;
  });
}

export function printed(machine: Machine, outputs: Datum[], span: Span): Datum {
  const all = outputs.filter((output) => !isNothing(output));
  if (all.length === 1 && optionsIn(all[0]).every(({ kind }) => kind !== 'list')) return all[0];
  return machine.unknown('the script puts it together from pieces', span, all);
}

function redirected(machine: Machine, command: Command, piped: Datum | undefined): Datum[] {
  const { words, start } = command;
  machine.offset = start;
  machine.spend(1 + words.length);
  const span = machine.script.spanAt(start, words.at(-1)?.end ?? start);
  if (command.name) return compound(machine, command, span);
  const redirects = command.redirects.map((it) => ({ ...it, datum: expanded(machine, it.target) }));
  const source = redirects.findLast(({ operator }) => operator[0] === '<');
  const input =
    source?.operator === '<' ? readFile(machine, source.datum, span) : (source?.datum ?? piped);
  const outputs = command.keyword
    ? compound(machine, command, span)
    : simple(machine, command, input, span);
  const sink = redirects.findLast(({ operator }) => /^[1&]?>/.test(operator));
  const others = redirects.filter(({ operator }) => /^[3-9]>/.test(operator));
  for (const { datum } of others) appendToFile(machine, datum, datum, span);
  if (!sink) return outputs;
  const content = printed(machine, outputs, span);
  if (spelling(content).startsWith('#!')) followInner(machine, [content]);
  if (sink.operator.endsWith('>>')) appendToFile(machine, sink.datum, content, span);
  else if (!sink.operator.endsWith('&')) writeFile(machine, sink.datum, content);
  return [];
}

function compound(machine: Machine, command: Command, span: Span): Datum[] {
  const { keyword, name, arms, exhaustive = false } = command;
  const [head, ...rest] = arms.map((arm) => (): Datum[] => run(machine, arm));
  if (name) {
    declare(machine, name, machine.script.text.slice(command.start, command.end), (args) => {
      machine.assign(
        ARGUMENTS,
        args ? machine.list(args.positional, span) : machine.unknown('it is an argument', span),
      );
      return redirected(machine, { ...command, name: undefined }, undefined);
    });
    return [];
  }
  if (keyword === '{') return head();
  if (keyword === '(') return machine.perhaps(head);
  if (keyword === 'case') return [branches(machine, [head, ...rest], false, span)];
  if (keyword === 'if') return [...head(), branches(machine, rest, exhaustive, span)];
  const rounds = [machine.unknown('it is computed', span)];
  if (keyword === 'while' || keyword === 'until')
    return loop(machine, rounds, () => [head, ...rest].flatMap((arm) => arm()));
  const [variable, , ...words] = arms[0][0]?.words ?? [];
  const key = variable ? machine.textOf(variable) : '';
  const items = words.flatMap((word) => fields(machine, word, () => true));
  return loop(machine, keyword === 'for' && words.length > 0 ? items : rounds, (item) => {
    if (item.kind === 'instance') item.label ??= `$${key}`;
    machine.assign(key, item, machine.scopeOf(key));
    return rest.flatMap((arm) => arm());
  });
}

function simple(machine: Machine, command: Command, input: Datum | undefined, span: Span): Datum[] {
  // A variable may hold a command or some options.
  const words = assignAll(machine, command.words).flatMap((word, i) =>
    fields(machine, word, (text) => i === 0 || text[0] === '-'),
  );
  if (words.length === 0) return [];
  const [name, args] = [spelling(words[0]), words.slice(1)];
  const routine = machine.routines.get(name);
  if (routine)
    return callOrWrapper(machine, routine, words, span, { named: new Map(), positional: args });
  const plain = args.filter((arg) => !/^-[neE]*$/.test(spelling(arg)));
  if (/^(return|break|continue)$/.test(name)) jump(machine, name === 'return' ? 'routine' : 'loop');
  // A here-document given to `:` is the shell's block comment.
  if (name === ':' && input?.kind === 'text') machine.candidates.delete(input);
  if (/^(:|return|break|continue|exit)$/.test(name)) return [];
  if (name === 'echo' || (name === 'printf' && spelling(args[0]) !== '-v'))
    return echoed(machine, name, plain);
  if (name === 'cat' && plain.length === 0 && input) return [input];
  if (name === 'cat') return plain.map((path) => readFile(machine, path, span));
  if (name === 'tee' && input && args.length === 1) {
    writeFile(machine, args[0], input);
    return [input];
  }
  if (setsVariables(machine, name, args, span)) return [];
  if (RUNS_SCRIPTS.test(name)) followInner(machine, input ? [...args, input] : args);
  // A command whose name we cannot tell, or a trap, may be one of the script's functions.
  const indirect =
    name === HOLE
      ? machine.routines.size > 0
      : name === 'trap' && machine.routines.has(spelling(args[0]));
  const output = program(machine, words, input, span);
  if (!indirect && !/^(eval|source|\.)$/.test(name)) return [output];
  return [
    disturb(machine, /^\w+$/.test(name) ? name : 'another script', span, [
      ...args,
      ...machine.scopes,
    ]),
  ];
}

/** Only one text is followed: an argument of `echo`, or a format whose `%s` are left open. */
function echoed(machine: Machine, name: string, args: Datum[]): Datum[] {
  const passed = name === 'printf' && /^%s(\\n)?$/.test(spelling(args[0]));
  const formats = name === 'printf' && !passed;
  return args.slice(passed ? 1 : 0, formats ? 1 : undefined).map((arg) => {
    const texts = optionsIn(arg).map((it) => {
      if (it.kind !== 'text') return it;
      const marks = formats ? /\\[\\nrt]|%[-\d.]*[a-z]/g : /\\[\\nrt]/g;
      const decoded = replaced(it.decoded, marks, ([mark]) =>
        mark[0] === '%' ? HOLE : mark === '\\\\' ? mark : ' ',
      );
      if (decoded === it.decoded) return it;
      const text = textFrom(decoded);
      if (machine.candidates.delete(it)) machine.candidates.add(text);
      return text;
    });
    return oneOf(texts, arg.span);
  });
}

/** Scripts inside scripts, as in `bash -c`, `eval` or a here-document given to `ssh`. */
function followInner(machine: Machine, data: Datum[]): void {
  for (const text of data.flatMap(optionsIn)) {
    const script = spelling(text);
    const isScript =
      /(?:^|\s)az\s/.test(script) && (mayDefineRole(script) || mayRunAssignment(script));
    if (text.kind !== 'text' || !isScript) continue;
    machine.candidates.delete(text);
    machine.perhaps(() => {
      followShell(machine, text.decoded);
      return [];
    });
  }
}
