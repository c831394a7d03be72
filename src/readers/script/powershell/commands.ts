import { type Datum, nothing, spelling } from '../data.js';
import { HOLE } from '../decoded.js';
import { writeFile } from '../files.js';
import { followInner } from '../flow.js';
import type { Machine } from '../machine.js';
import { callOrWrapper, program } from '../programs.js';
import { disturb } from '../reach.js';
import type { Call } from './arguments.js';
import { argumentsOf } from './arguments.js';
import { azureCmdlet } from './azure.js';
import { cmdlet } from './cmdlets.js';
import { expression } from './expressions.js';
import { isBlock } from './split.js';
import { followPowerShell, forEach, run, withItem } from './statements.js';
import { is, splitAt, type Token } from './tokens.js';

const HARMLESS =
  /^((get|test|format|measure|compare|split|resolve|read)-\w+|\w+-mg\w+|start-sleep|out-string|import-(module|csv)|new-(guid|temporaryfile)|f[lt]|(set|push|pop)-location|set-strictmode|select(-\w+)?|group-object)$/;
/** These can set any variable, and so can a common parameter such as `-OutVariable`. */
const SETS_VARIABLES = /^(\.|invoke-expression|iex|\w+-variable|[sngr]v|set)$/;
const NAMES_VARIABLE = /^(ov|pv|(out|pipeline)?variable)$/;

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
      return forEach(machine, input, block);
  }
  const span = machine.spanOf(written);
  const read = (): Call => ({ ...argumentsOf(machine, tokens), input, span });
  const args = input ? withItem(machine, machine.computed(span, [input]), read) : read();
  const title = spelling(args.words[0]).replace(/^[\w.]+\\(?=\w+-\w+$)/, '');
  const routine = machine.routines.get(title.toLowerCase());
  if (routine) {
    if (input) args.named.set('', input);
    return machine.collected(callOrWrapper(machine, routine, args.words, span, args), span);
  }
  return external(machine, title, args);
}

/** A cmdlet or a program, rather than one of the script's functions. */
function external(machine: Machine, title: string, args: Call): Datum {
  const { words, named, input, span } = args;
  const name = title.toLowerCase();
  const given = [...words.slice(1), ...(input ? [input] : [])];
  if (SETS_VARIABLES.test(name) || [...named.keys()].some((it) => NAMES_VARIABLE.test(it))) {
    followInner(machine, given, /-Az|az /i, followPowerShell);
    disturb(machine, name === '.' ? 'another script' : title, span, [...given, ...machine.scopes]);
  }
  if (name.endsWith('-location')) machine.folderChanges++;
  const known = azureCmdlet(machine, title, args) ?? cmdlet(machine, name, args);
  if (known) return known;
  if (HARMLESS.test(name)) return machine.unknown(`it comes from ${title}`, span, given);
  // It may be a block, or one of the script's functions under another name.
  const hidden = name === HOLE || (machine.aliases.has(name) && machine.routines.size > 0);
  const reach = machine.routines.size > 0 ? machine.scopes : [words[0]];
  if (hidden) disturb(machine, 'a command', span, reach);
  if (/-alias$/.test(name))
    for (const word of words) machine.aliases.add(spelling(word).toLowerCase());
  return program(machine, words, span, input);
}
