// What a pipeline fills into its scripts: `env`, `variables`, and the defaults of `parameters`.
import {
  field,
  type ObjectValue,
  optionsOf,
  type StringValue,
  textField,
  type Value,
} from '../../values/value.js';
import { type Decoded, HOLE, replaced } from './decoded.js';

/** By name in lower case, after the context that holds it: `env.role`, `parameters.role`. */
export type Settings = ReadonlyMap<string, { name: string; text: Decoded }>;

const CONTEXTS = ['parameters', 'variables', 'env'];
/** Settings may be made of each other, and so double in length at each step. */
const LONGEST_SETTING = 65_536;
const EXPRESSION = /\$\{\{ *(?! )([^\n]{0,400}?)(?<! ) *\}\}|\$\(([A-Za-z][\w.-]{0,80})\)/g;

/** The settings inside a workflow, a job or a step. */
export function settingsIn(
  object: ObjectValue,
  outer: Settings,
  decode: (value: StringValue) => Decoded,
): Settings {
  const declared = CONTEXTS.flatMap((context) =>
    entriesOf(field(object, context)).map(([name, value]) => ({ context, name, value })),
  );
  if (declared.length === 0) return outer;
  const settings = new Map(outer);
  for (const { context, name, value } of declared) {
    const key = `${context}.${name.toLowerCase()}`;
    const text = value?.kind === 'string' ? filledIn(decode(value), settings, true) : undefined;
    if (text && text.text.length < LONGEST_SETTING) settings.set(key, { name, text });
    else settings.delete(key);
  }
  return settings;
}

/** Azure Pipelines also takes a list of names with values or defaults. */
function entriesOf(value: Value | undefined): [string, Value | undefined][] {
  if (value?.kind === 'object') return value.entries.map(({ key, value }) => [key, value]);
  return (value?.kind === 'list' ? value.items.flatMap(optionsOf) : []).flatMap((item) => {
    const name = item.kind === 'object' && textField(item, 'name');
    return name ? [[name, field(item, 'value') ?? field(item, 'default')]] : [];
  });
}

/** Fills in `${{ … }}` and, if the pipeline has `macros`, `$(…)`. What is not known is a hole. */
export function filledIn(script: Decoded, settings: Settings, macros: boolean): Decoded {
  let room = 16 * LONGEST_SETTING;
  return replaced(script, EXPRESSION, ([written, expression, macro]) => {
    // An undeclared macro stays, and so a shell may run a function of that name.
    const known = settings.get((expression ?? `variables.${macro}`).toLowerCase())?.text;
    if (macro && (!macros || (!known && script.text.includes(`${macro}()`)))) return written;
    room -= known?.text.length ?? 0;
    return known && room > 0 ? known : HOLE;
  });
}
