import type { Reading } from '../../roles/role.js';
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
import { type Decoded, HOLE, replaced, sliced, wholeFile } from './decoded.js';
import type { Machine } from './machine.js';
import { followPowerShell } from './powershell/statements.js';
import { followed, joined } from './read.js';
import { followShell } from './shell/commands.js';

const STEP_KEY = /^(run|script|inlinescript|inline|bash|pwsh|powershell)$/;
const POWERSHELL =
  /\b(?:New|Get|Set|ConvertTo|Out|Write)-[A-Z]\w+|@["'][ \t]*[\r\n]|^[ \t]*\$\w+ *=/m;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

/** The roles of a YAML file, and those in the scripts of its steps. */
export function readPipelines(sources: Source[], workspace: Workspace): Reading {
  return joined(
    sources.flatMap((source) => {
      const parsed = parseYaml(source);
      const steps = followed(wholeFile(source), workspace, (machine) =>
        followSteps(machine, parsed.values),
      );
      return [readDocuments([source], () => parsed), steps];
    }),
  );
}

/** Steps share their files, but not their variables. Any of them may be skipped. */
function followSteps(machine: Machine, documents: Value[]): Span | undefined {
  let unclosed: Span | undefined;
  // An alias brings a step again.
  const seen = new Set<Value>();
  const visit = (value: Value): void => {
    if (seen.has(value)) return;
    seen.add(value);
    if (value.kind === 'choice') value.options.forEach(visit);
    if (value.kind === 'list') value.items.forEach(visit);
    if (value.kind !== 'object') return;
    for (const { key, value: child } of value.entries) {
      const scripts = STEP_KEY.test(foldKey(key)) ? scriptsIn(child).map(scriptOf) : [];
      if (scripts.length > 0) machine.scopes[0] = machine.instance(child.span);
      for (const script of scripts) {
        const follow = isPowerShell(foldKey(key), value, script) ? followPowerShell : followShell;
        machine.perhaps(() => {
          const open = follow(machine, script);
          unclosed ??= open;
          return [];
        });
      }
      visit(child);
    }
  };
  documents.forEach(visit);
  return unclosed;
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

/** A step's script, without YAML's indentation or quoting, and with holes for `${{ }}`. */
function scriptOf({ span: { source, start, end } }: StringValue): Decoded {
  let script = sliced(wholeFile(source), start, end);
  const quote = source.text[start - 1];
  if (quote === "'") {
    script = replaced(script, /''/g, () => "'");
  } else if (quote === '"') {
    script = replaced(script, /\\(.)|\\\s+/g, ([, it]) => ESCAPES[it] ?? it ?? '');
  } else if (/^[|>]/.test(script.text)) {
    const folded = script.text[0] === '>';
    script = replaced(script, /^.*/g, () => '');
    const indent = /^ *(?=\S)/m.exec(script.text)?.[0] ?? '';
    script = replaced(script, new RegExp(`^ {${indent.length}}`, 'gm'), () => '');
    if (folded) script = replaced(script, /(?<=\S *)\r?\n(?=\S)/g, () => ' ');
  } else {
    script = replaced(script, /\r?\n\s*/g, () => ' ');
  }
  return replaced(script, /\$\{\{[^\n]{0,400}?\}\}/g, () => HOLE);
}
