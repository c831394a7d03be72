// The cmdlets that talk to Azure.

import { spanKey } from '../../../source/source.js';
import { type Datum, knownText, nothing, spelling } from '../data.js';
import { define } from '../definitions.js';
import { readFile } from '../files.js';
import type { Machine } from '../machine.js';
import { putsDefinition } from '../programs.js';
import { calledAzure } from '../resources.js';
import type { Call } from './arguments.js';

/** Follows a cmdlet and gives its output, if it is one of these. */
export function azureCmdlet(machine: Machine, name: string, call: Call): Datum | undefined {
  const { named, input, span } = call;
  if (/^get-az(urerm)?roledefinition$/i.test(name)) return fetched(machine, name, call);
  if (/^(new|set)-az(urerm)?roledefinition$/i.test(name)) return defined(machine, name, call);
  if (
    /^invoke-(azrest|rest|webrequest)/i.test(name) &&
    putsDefinition([...named.values()].map(spelling))
  ) {
    const body = named.get('payload') ?? named.get('body') ?? nothing(span);
    return calledAzure(machine, name, define(machine, body, span), span);
  }
  if (!/^\w+-az\w+$/i.test(name)) return undefined;
  // What is piped in may give any parameter.
  return calledAzure(machine, name, input ? new Map([...named, ['', input]]) : named, span);
}

function fetched(machine: Machine, name: string, { named, positional, span }: Call): Datum {
  const base = named.get('name') ?? named.get('id') ?? positional[0] ?? nothing(span);
  const builtIn = machine.workspace?.builtInRoles.find(knownText(base) ?? '');
  const { outside } = calledAzure(machine, name, new Map([['name', base]]), span);
  const reason = 'it starts from another role, whose grants it keeps';
  // Azure refuses a custom role with several blocks.
  const inherited = builtIn?.blocks.length === 1 ? builtIn.blocks[0] : undefined;
  machine.foreign.add(spanKey(span));
  return { ...machine.instance(span, { ...outside, reason, span, base, inherited }), type: 'role' };
}

function defined(machine: Machine, name: string, { named, positional, input, span }: Call): Datum {
  // PowerShell takes any start of a parameter's name.
  const file = [...named].find(([key]) => key && 'inputfile'.startsWith(key))?.[1];
  const role = [...named].find(([key]) => 'role'.startsWith(key))?.[1] ?? input ?? positional[0];
  const given = file ?? role ?? nothing(span);
  const [names = new Map()] = (given.kind === 'list' ? machine.items(given) : [given]).map(
    (item) => {
      const content = file || item.kind === 'text' ? readFile(machine, item, span) : item;
      return define(machine, content, span, /^new/i.test(name));
    },
  );
  return calledAzure(machine, name, names, span);
}
