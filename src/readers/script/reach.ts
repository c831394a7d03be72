// The default for every statement that we do not model: whatever it can reach is no longer known.
import type { Span } from '../../source/source.js';
import { type Datum, type Instance, type Outside, oneOf, optionsIn, perhaps } from './data.js';
import type { Machine } from './machine.js';

/** Records that `what` may change these data and any file, and gives its result. */
export function disturb(machine: Machine, what: string, span: Span, data: Datum[]): Instance {
  const change = spoil(machine, what, span, [...data, machine.disk]);
  for (const text of data.flatMap((it) => machine.items(it)).flatMap(optionsIn)) {
    if (text.kind === 'text') machine.handled.push({ text, change });
  }
  return machine.unknown(`it comes from ${what}`, span, data);
}

/** Each list in reach may lose and gain any item, and each field may get another value. */
export function spoil(
  machine: Machine,
  what: string,
  span: Span,
  data: Datum[],
  spared?: Datum,
): Outside {
  const change = { reason: `${what} may change it`, span: { ...span } };
  machine.changes.add(change.span);
  const unknown = (): Datum => machine.instance(change.span, change);
  const reached = new Set(data);
  for (const datum of reached) {
    machine.spend(1 / 8);
    if (datum === spared || datum.kind === 'scalar') continue;
    for (const next of datum.kind === 'choice' ? datum.options : (datum.reach ?? []))
      reached.add(next);
    if (datum.kind === 'list') {
      const items = datum.items.content;
      for (const item of items) reached.add(item);
      if (machine.changes.has(items.at(-1)?.span ?? span)) continue;
      machine.set(datum.items, [...items.map(perhaps), unknown()]);
    } else if (datum.kind !== 'choice') datum.doubt ??= change;
    for (const field of datum.kind === 'instance' ? datum.fields.values() : []) {
      const { content } = field;
      reached.add(content);
      const marked = optionsIn(content).some(({ kind }) => kind === 'instance' || kind === 'list');
      if (!marked) machine.set(field, oneOf([content, unknown()], content.span));
    }
  }
  return change;
}
