// The calls of the Azure CLI and of the Az cmdlets, as resources whose arguments are their options.
import type { Resource } from '../../resources/resource.js';
import { type Span, textOf } from '../../source/source.js';
import type { StringValue, UnknownValue, Value } from '../../values/value.js';
import { type Datum, type Instance, isNothing } from './data.js';
import { HOLE } from './decoded.js';
import { FILLED_IN } from './embedded.js';
import type { Machine } from './machine.js';
import type { Hole } from './text.js';

const LONGEST_LABEL = 120;

/** Records a call, and gives its result. Options are in lower case; the empty name stands for any. */
export function calledAzure(
  machine: Machine,
  type: string,
  options: Map<string, Datum>,
  span: Span,
): Instance {
  const command: Resource = {
    tool: 'script',
    kind: 'command',
    type,
    label: type,
    address: type,
    span,
    conditional: machine.conditions > 0,
    argumentNames: () => [...options.keys()],
    argument: (name) => {
      const datum = options.get(name);
      return datum && argumentOf(datum);
    },
  };
  machine.resources.push(command);
  const reason = `it comes from ${type.split(' ')[0]}`;
  return machine.instance(span, { reason, span, command });
}

/** `depth` ends a list that holds itself. */
function argumentOf(datum: Datum, depth: number = 0): Value {
  const { span } = datum;
  const all = (data: Datum[]): Value[] => data.map((it) => argumentOf(it, depth + 1));
  if (datum.kind === 'scalar') return datum;
  if (datum.kind === 'instance') return unknownOf(datum, span, false);
  if (datum.kind === 'choice') {
    // A default stands for the input that it is the default of, as in the other formats.
    const stated = datum.options.filter((it) => it.kind !== 'instance' || !it.defaulted);
    return { kind: 'choice', options: all(stated), span };
  }
  if (datum.kind === 'list') {
    if (depth > 1) return { kind: 'unknown', reason: 'it is a list', span };
    return { kind: 'list', items: all(datum.items.content.filter((it) => !isNothing(it))), span };
  }
  const { text, spanAt } = datum.decoded;
  const pieces = Array.from(
    text.matchAll(/\uffff|[^\uffff]+/g),
    ({ 0: value, index }): StringValue | UnknownValue => {
      const at: Hole = spanAt(index, index + value.length);
      return value === HOLE
        ? unknownOf(at.stands, at, text !== HOLE)
        : { kind: 'string', value, span: at };
    },
  );
  if (pieces.length > 1) return { kind: 'unknown', reason: FILLED_IN, pieces, span };
  return pieces[0] ?? { kind: 'string', value: '', span };
}

/** It goes by the first variable that held it. Inside a string, that is shown without its `$`. */
function unknownOf(datum: Datum | undefined, span: Span, inString: boolean): UnknownValue {
  const { label, outside, member } = datum?.kind === 'instance' ? datum : ({} as Partial<Instance>);
  const written =
    label ??
    textOf({ ...span, end: Math.min(span.end, span.start + LONGEST_LABEL) }).replace(/\s+/g, ' ');
  const name = inString ? written.replace(/^\$[({]+ ?\$?(.*?) ?[)}]+$|^\$(.*)/, '$1$2') : written;
  const unknown: UnknownValue = {
    kind: 'unknown',
    reason: `${name} is a required input`,
    input: true,
    inputName: name,
    span,
  };
  if (!outside?.command) return unknown;
  const { argument } = outside.command;
  // What a cmdlet's result is asked for is what the CLI has `--query` for.
  const asked = (key: string): Value | undefined =>
    key === 'query' && member ? { kind: 'string', value: member, span } : argument(key);
  const resource = { ...outside.command, label: name, argument: asked };
  return { kind: 'unknown', reason: outside.reason, span, refersTo: { resource, path: [] } };
}
