import type { Reading } from '../../roles/role.js';
import { joinedReadings } from '../../roles/role.js';
import type { Source, Span } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import {
  foldKey,
  type ObjectValue,
  optionsOf,
  type StringValue,
  textField,
  type Value,
} from '../../values/value.js';
import { parseYaml } from '../../values/yaml.js';
import { readDocuments } from '../documents.js';
import { textFrom } from './data.js';
import { type Decoded, replaced, sliced, wholeFile } from './decoded.js';
import { Machine } from './machine.js';
import { filledIn, type Settings, settingsIn } from './pipeline-variables.js';
import { followPowerShell } from './powershell/statements.js';
import { readingOf } from './read.js';
import { CONTROLS } from './scan.js';
import { followShell } from './shell/commands.js';

const STEP_KEY = /^(run|script|inlinescript|inline|bash|pwsh|powershell)$/;
const POWERSHELL =
  /\b(?:New|Get|Set|ConvertTo|Out|Write)-[A-Z]\w+|@["'][ \t]*[\r\n]|^[ \t]*\$\w+ *=/m;

/** The roles of a YAML file, and those in the scripts of its steps. */
export function readPipelines(sources: Source[], workspace: Workspace): Reading {
  return joinedReadings(
    sources.flatMap((source) => {
      const parsed = parseYaml(source);
      const steps = readingOf(new Machine(wholeFile(source), workspace), (machine) =>
        followSteps(machine, parsed.values),
      );
      return [readDocuments([source], () => parsed), steps];
    }),
  );
}

/** Steps share their files, but not their variables. Any of them may be skipped. */
function followSteps(machine: Machine, documents: Value[]): void {
  // An alias brings a step again.
  const seen = new Set<Value>();
  const { path, text } = machine.disk.span.source;
  // In GitHub's and GitLab's scripts, `$(name)` runs a command.
  const macros = !/\.github\/|gitlab-ci/.test(path) && !/^[ \t]*runs(-on)?:/m.test(text);
  const visit = (value: Value, outer: Settings): void => {
    if (seen.has(value)) return;
    seen.add(value);
    if (value.kind === 'choice') for (const option of value.options) visit(option, outer);
    if (value.kind === 'list') for (const item of value.items) visit(item, outer);
    if (value.kind !== 'object') return;
    const settings = settingsIn(value, outer, scriptOf);
    if (settings !== outer) machine.spend(settings.size);
    for (const { key, value: child } of value.entries) {
      const scripts = STEP_KEY.test(foldKey(key)) ? scriptsIn(child).map(scriptOf) : [];
      if (scripts.length > 0)
        machine.perhaps(() => {
          enterStep(machine, settings, child.span);
          for (const script of scripts) {
            const follow = isPowerShell(foldKey(key), value, script)
              ? followPowerShell
              : followShell;
            follow(machine, filledIn(script, settings, macros));
          }
          return [];
        });
      visit(child, settings);
    }
  };
  for (const document of documents) visit(document, new Map());
}

/** A step starts with the pipeline's settings as its environment, unless some script sets them. */
function enterStep(machine: Machine, settings: Settings, span: Span): void {
  const passesOn = /GITHUB_ENV|setvariable/.test(span.source.text);
  machine.scopes[0] = machine.instance(span);
  machine.spend(settings.size);
  for (const [key, { name, text }] of settings) {
    const isSetByScript =
      passesOn && new RegExp(`\\b${name.replace(/\W/g, '.')}[=<;\\]]`, 'i').test(span.source.text);
    if (key.startsWith('parameters.') || isSetByScript) continue;
    for (const it of new Set([name, name.toUpperCase(), `env:${name.toLowerCase()}`]))
      machine.assign(it, textFrom(text));
  }
}

/** GitLab's `script` is a list of commands. */
function scriptsIn(value: Value): StringValue[] {
  return optionsOf(value)
    .flatMap((option) => (option.kind === 'list' ? option.items.flatMap(optionsOf) : [option]))
    .filter((item) => item.kind === 'string');
}

function isPowerShell(key: string, step: ObjectValue, { text }: Decoded): boolean {
  const shell = textField(step, 'shell') ?? textField(step, 'scripttype') ?? key;
  return (
    /^(pwsh|powershell|ps)/i.test(shell) || (!/^(ba|z)?sh\b/i.test(shell) && POWERSHELL.test(text))
  );
}

/** A step's script, without YAML's indentation or quoting. */
function scriptOf({ span: { source, start, end } }: StringValue): Decoded {
  let script = sliced(wholeFile(source), start, end);
  const quote = source.text[start - 1];
  if (quote === "'") {
    script = replaced(script, /''/g, () => "'");
  } else if (quote === '"') {
    script = replaced(script, /\\(.)|\\\s+/g, ([, it]) => CONTROLS[it] ?? it ?? '');
  } else if (/^[|>]/.test(script.text)) {
    const folded = script.text[0] === '>';
    script = replaced(script, /^.*/g, () => '');
    const indent = /^ *(?=\S)/m.exec(script.text)?.[0] ?? '';
    script = replaced(script, new RegExp(`^ {${indent.length}}`, 'gm'), () => '');
    if (folded) script = replaced(script, /(?=\r?\n\S)(?<=\S *)\r?\n/g, () => ' ');
  } else {
    script = replaced(script, /\r?\n\s*/g, () => ' ');
  }
  return script;
}
