import type { Span } from '../../../source/source.js';
import { type Datum, eachOption, isNothing, mayBe, spelling, textFrom } from '../data.js';
import { type Decoded, HOLE, replaced } from '../decoded.js';
import { appendToFile, readFile, writeFile } from '../files.js';
import { branches, declare, followInner, followScript, jump, loop, sequence } from '../flow.js';
import type { Machine } from '../machine.js';
import { callOrWrapper, program } from '../programs.js';
import { disturb } from '../reach.js';
import { type Command, commandsUntil } from './parse.js';
import { ARGUMENTS, assignAll, expanded, fields, setsVariables } from './variables.js';

const CALLS_AZURE = /(?:^|\s)az\s/;
const RUNS_SCRIPTS =
  /\b(eval|(ba|z|k|da|s)?sh|su|sudo|env|timeout|xargs|parallel|docker|podman|kubectl)$/;

export function followShell(machine: Machine, script: Decoded): void {
  followScript(machine, script, (scan) => run(machine, commandsUntil(scan, '')));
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
  if (all.length === 1 && !mayBe('list', all[0])) return all[0];
  return machine.unknown('the script puts it together from pieces', span, all);
}

function redirected(machine: Machine, command: Command, piped?: Datum): Datum[] {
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
  if (spelling(content).startsWith('#!')) followInner(machine, [content], CALLS_AZURE, followShell);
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
      return redirected(machine, { ...command, name: undefined });
    });
    return [];
  }
  if (keyword === '{') return head();
  if (keyword === '(') return machine.perhaps(head);
  if (keyword === 'case') return [branches(machine, [head, ...rest], false, span)];
  if (keyword === 'if') return [...head(), branches(machine, rest, exhaustive, span)];
  const rounds = [machine.computed(span)];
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
  const outputs = builtin(machine, name, args, input, span);
  if (outputs) return outputs;
  if (RUNS_SCRIPTS.test(name))
    followInner(machine, input ? [...args, input] : args, CALLS_AZURE, followShell);
  // A command whose name we cannot tell, or a trap, may be one of the script's functions.
  const indirect =
    name === HOLE
      ? machine.routines.size > 0
      : name === 'trap' && machine.routines.has(spelling(args[0]));
  const output = program(machine, words, span, input);
  if (!indirect && !/^(eval|source|\.)$/.test(name)) return [output];
  const what = /^\w+$/.test(name) ? name : 'another script';
  return [disturb(machine, what, span, [...args, ...machine.scopes])];
}

/** What a command prints, if it is one of the few that are followed. */
function builtin(
  machine: Machine,
  name: string,
  args: Datum[],
  input: Datum | undefined,
  span: Span,
): Datum[] | undefined {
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
  return setsVariables(machine, name, args, span) ? [] : undefined;
}

/** Only one text is followed: an argument of `echo`, or a format whose `%s` are left open. */
function echoed(machine: Machine, name: string, args: Datum[]): Datum[] {
  const passed = name === 'printf' && /^%s(\\n)?$/.test(spelling(args[0]));
  const formats = name === 'printf' && !passed;
  return args.slice(passed ? 1 : 0, formats ? 1 : undefined).map((arg) =>
    eachOption(arg, arg.span, (it) => {
      if (it.kind !== 'text') return it;
      const marks = formats ? /\\[\\nrt]|%[-\d.]*[a-z]/g : /\\[\\nrt]/g;
      const decoded = replaced(it.decoded, marks, ([mark]) =>
        mark[0] === '%' ? HOLE : mark === '\\\\' ? mark : ' ',
      );
      if (decoded === it.decoded) return it;
      const text = textFrom(decoded);
      if (machine.candidates.delete(it)) machine.candidates.add(text);
      return text;
    }),
  );
}
