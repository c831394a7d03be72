import type { Reading } from '../../roles/role.js';
import type { Source } from '../../source/source.js';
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
import { type Decoded, decode, HOLE, replaced, verbatim, wholeFile } from './decoded.js';
import { powershellRoles } from './powershell/read.js';
import { joined } from './readings.js';
import { shellRoles } from './shell/read.js';

const STEP_KEY = /^(run|script|inlinescript|inline|bash|pwsh|powershell)$/;
const POWERSHELL =
  /\b(?:New|Get|Set|ConvertTo|Out|Write)-[A-Z]\w+|@["'][ \t]*[\r\n]|^[ \t]*\$\w+ *=/m;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

/** The roles of a YAML file, and those in the scripts of its steps. */
export function readPipelines(sources: Source[]): Reading {
  return joined(sources.map(readPipeline));
}

function readPipeline(source: Source): Reading {
  const parsed = parseYaml(source);
  const label = source.path.slice(source.path.lastIndexOf('/') + 1);
  const readings = [readDocuments([source], () => parsed)];
  // An alias brings a step again.
  const seen = new Set<Value>();
  const visit = (value: Value): void => {
    if (seen.has(value)) return;
    seen.add(value);
    if (value.kind === 'choice') value.options.forEach(visit);
    if (value.kind === 'list') value.items.forEach(visit);
    if (value.kind !== 'object') return;
    for (const { key, value: child } of value.entries) {
      for (const step of STEP_KEY.test(foldKey(key)) ? scriptsIn(child) : []) {
        if (seen.has(step)) continue;
        seen.add(step);
        const script = scriptOf(step);
        const read = isPowerShell(foldKey(key), value, script) ? powershellRoles : shellRoles;
        readings.push(read(script, label));
      }
      visit(child);
    }
  };
  parsed.values.forEach(visit);
  return joined(readings);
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
  const file = wholeFile(source);
  let script = decode(file, [verbatim(file, start, end)]);
  const quote = source.text[start - 1];
  if (quote === "'") {
    script = replaced(script, /''/g, () => "'");
  } else if (quote === '"') {
    script = replaced(script, /\\(.)|\\\s+/g, ([, it]) => ESCAPES[it] ?? it ?? '');
  } else if (/^[|>]/.test(script.text)) {
    script = replaced(script, /^.*/g, () => '');
    const indent = /^ *(?=\S)/m.exec(script.text)?.[0] ?? '';
    script = replaced(script, new RegExp(`^ {${indent.length}}`, 'gm'), () => '');
  }
  return replaced(script, /\$\{\{[^\n]{0,400}?\}\}/g, () => HOLE);
}
