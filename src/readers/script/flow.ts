// The order in which statements run, as both languages have it.

import { groupedBy } from '../../collections/grouped.js';
import type { Span } from '../../source/source.js';
import { mayDefineRole, mayHoldPartOfRole, mayRunAssignment } from '../signs.js';
import { type Datum, isNothing, isUnknown, nothing, oneOf, optionsIn } from './data.js';
import type { Decoded } from './decoded.js';
import type { Arguments, Machine, Routine } from './machine.js';
import { disturb } from './reach.js';
import type { Scan } from './scan.js';

/** A function that says nothing of roles is not followed again once it has cost this much. */
const MOST_IDLE_STEPS = 2_000;

/** The outputs of statements in turn. Those after a jump may not run. */
export function sequence<T>(machine: Machine, steps: T[], follow: (step: T) => Datum[]): Datum[] {
  const before = machine.jumped;
  machine.jumped = undefined;
  let outputs: Datum[] = [];
  let at = 0;
  while (at < steps.length && !machine.jumped) {
    for (const output of follow(steps[at++])) outputs.push(output);
  }
  if (at < steps.length) {
    outputs = outputs.concat(machine.perhaps(() => steps.slice(at).flatMap((it) => follow(it))));
  }
  if (before) jump(machine, before);
  return outputs;
}

export function jump(machine: Machine, outOf: 'loop' | 'routine'): void {
  if (machine.jumped !== 'routine') machine.jumped = outOf;
}

/** Follows a body for each item. An unknown item stands for any number. */
export function loop(machine: Machine, items: Datum[], body: (item: Datum) => Datum[]): Datum[] {
  const before = machine.jumped;
  const outputs = sequence(machine, items, (item) => {
    const options = optionsIn(item).filter((option) => !isNothing(option));
    const once = (): Datum[] => body(oneOf(options, item.span));
    if (options.some(isUnknown)) return machine.repeatedly(item.span, once);
    return options.length < optionsIn(item).length ? machine.perhaps(once) : once();
  });
  if (machine.jumped === 'loop') machine.jumped = before;
  return outputs;
}

/** One of several blocks runs, or perhaps none unless they are exhaustive. */
export function branches(
  machine: Machine,
  arms: (() => Datum[])[],
  exhaustive: boolean,
  span: Span,
): Datum {
  const ways = arms.map((arm) => (): Datum => machine.collected(arm(), span));
  machine.conditions++;
  const outputs = machine.either(exhaustive ? ways : [...ways, () => nothing(span)]);
  machine.conditions--;
  return oneOf(outputs, span);
}

export function call(machine: Machine, routine: Routine, span: Span, args?: Arguments): Datum[] {
  const given = args ? [...args.positional, ...args.named.values()] : [];
  if (machine.running.has(routine)) {
    return [disturb(machine, 'a function that calls itself', span, given)];
  }
  if ((routine.cost ?? 0) > MOST_IDLE_STEPS && !matters(machine, routine)) {
    machine.spend(routine.text.length / 256);
    const named = wordsIn(routine).flatMap(
      (name) => machine.scopeOf(name).fields.get(name)?.content ?? [],
    );
    const outer = /\$(script|global):|^[ \t]*\w+=/im.test(routine.text) ? machine.scopes : named;
    return [disturb(machine, 'a long function', span, [...given, ...outer])];
  }
  const { jumped, steps } = machine;
  machine.running.add(routine);
  machine.scopes.push(machine.instance(span));
  const outputs = routine.follow(args);
  machine.scopes.pop();
  machine.running.delete(routine);
  routine.cost = (routine.cost ?? 0) + machine.steps - steps;
  machine.jumped = jumped;
  return outputs;
}

/** Whether a function, or one that it names, may bear on a role or an assignment. */
function matters(machine: Machine, routine: Routine): boolean {
  if (routine.matters !== undefined) return routine.matters;
  routine.matters = mayHoldPartOfRole(routine.text) || mayRunAssignment(routine.text);
  routine.matters ||= wordsIn(routine).some((name) => {
    const other = machine.routines.get(name);
    return other !== undefined && machine.nested(() => matters(machine, other));
  });
  return routine.matters;
}

/** As written and in lower case, since only the shell minds case. */
function wordsIn({ text }: Routine): string[] {
  return [...new Set(`${text} ${text.toLowerCase()}`.match(/[\w-]+/g))];
}

/** Follows a whole script, and then the functions that it never calls. */
export function followScript(
  machine: Machine,
  script: Decoded,
  follow: (scan: Scan) => void,
): void {
  const outer = { script: machine.script, jumped: machine.jumped };
  const known = new Map(machine.routines);
  const scan: Scan = { script, text: script.text, at: 0, depth: 0 };
  machine.script = script;
  follow(scan);
  const { unclosed } = scan;
  if (unclosed !== undefined) machine.unclosedQuote ??= script.spanAt(unclosed, unclosed + 1);
  // Callers first, so that what they call is followed with their arguments.
  const mentions = groupedBy(script.text.toLowerCase().match(/[\w-]+/g) ?? [], (word) => word);
  const count = (name: string): number => mentions.get(name.toLowerCase())?.length ?? 0;
  for (const [name, routine] of [...machine.routines].sort(([a], [b]) => count(a) - count(b))) {
    const isUncalled = routine.cost === undefined && known.get(name) !== routine;
    if (isUncalled && matters(machine, routine)) {
      machine.perhaps(() => call(machine, routine, script.spanAt(0, 0)));
    }
  }
  Object.assign(machine, outer);
}

/** Declares a function, whose body lies in the script being followed now. */
export function declare(
  machine: Machine,
  name: string,
  text: string,
  body: Routine['follow'],
): void {
  const { script } = machine;
  const follow: Routine['follow'] = (args) => {
    const caller = machine.script;
    machine.script = script;
    const outputs = body(args);
    machine.script = caller;
    return outputs;
  };
  machine.routines.set(name, { text, follow });
}

/** Follows each text that is a script about roles, as given to `eval` or `Invoke-Expression`. */
export function followInner(
  machine: Machine,
  data: Datum[],
  callsAzure: RegExp,
  follow: (machine: Machine, script: Decoded) => void,
): void {
  // Such a text may be no script at all, so its open quotes are no error.
  const { unclosedQuote } = machine;
  for (const text of data.flatMap(optionsIn).filter((it) => it.kind === 'text')) {
    const script = text.decoded.text;
    if (!callsAzure.test(script) || !(mayDefineRole(script) || mayRunAssignment(script))) continue;
    machine.candidates.delete(text);
    machine.perhaps(() => {
      follow(machine, text.decoded);
      return [];
    });
  }
  machine.unclosedQuote = unclosedQuote;
}
