import { escalates, sensitivityOf } from '../../analysis/sensitive.js';
import { providerOf } from '../../catalog/catalog.js';
import { groupedBy } from '../../collections/grouped.js';
import { numeral } from '../../wording/words.js';
import { breakable, type Child, el, meter, moveFocus } from '../dom.js';

/** A tree of at most this many operations starts unfolded. */
const FEW = 30;
/** Stands for the resource type of operations such as `register/action`, which have none. */
const NO_TYPE = '(the provider itself)';

/** Operations by provider, largest first, then by resource type. A branch is built when opened. */
export function tree(names: string[]): HTMLElement {
  const open = names.length <= FEW;
  const types = (inProvider: string[]): Child[] =>
    branches(byLabel(inProvider, typeOf), 'type', open, (inType) => [
      el('ul', 'leaves', inType.map(leaf)),
    ]);
  const providers = byLabel(names, providerOf).sort(([, a], [, b]) => b.length - a.length);
  const root = el('div', 'tree', branches(providers, 'provider', open, types));
  root.addEventListener('keydown', (event) => onKey(event, root));
  return root;
}

function typeOf(name: string): string {
  const segments = name.split('/');
  return segments.length <= (/\/action$/i.test(name) ? 3 : 2) ? NO_TYPE : segments[1];
}

/** Azure's letter case varies, so groups ignore it, and take the spelling with the most capitals. */
function byLabel(names: string[], labelOf: (name: string) => string): [string, string[]][] {
  const capitals = (label: string): number => label.match(/[A-Z][a-z]/g)?.length ?? 0;
  const better = (a: string, b: string): string => (b !== a && capitals(b) > capitals(a) ? b : a);
  return [...groupedBy(names, (name) => labelOf(name).toLowerCase()).values()]
    .map((same): [string, string[]] => [same.map(labelOf).reduce(better), same])
    .sort(([a], [b]) => Number(b === NO_TYPE) - Number(a === NO_TYPE));
}

function branches(
  groups: [string, string[]][],
  kind: string,
  open: boolean,
  inside: (names: string[]) => Child[],
): Child[] {
  const most = Math.max(...groups.map(([, names]) => names.length));
  return groups.map(([label, names]) => {
    const sensitive = names.filter(sensitivityOf).length;
    const summary = el(
      'summary',
      '',
      el('span', 'label', label),
      sensitive > 0 && el('span', 'badge sensitive', `${numeral(sensitive)} sensitive`),
      kind === 'provider' && groups.length > 1 && meter(names.length / most),
      el('span', 'count', numeral(names.length)),
    );
    const branch = el('details', kind, summary);
    const grow = (): void => {
      if (branch.childElementCount === 1) branch.append(el('div', 'inside', inside(names)));
    };
    branch.open = open || groups.length === 1;
    if (branch.open) grow();
    else branch.addEventListener('toggle', grow);
    return branch;
  });
}

function leaf(name: string): Node {
  const sensitive = sensitivityOf(name);
  const [from, to] = [name.indexOf('/') + 1, name.lastIndexOf('/') + 1];
  return el(
    'li',
    sensitive ? 'marked' : '',
    el(
      'code',
      '',
      el('span', 'stem', name.slice(0, from)),
      breakable(name.slice(from, to)),
      el('b', '', name.slice(to)),
    ),
    sensitive &&
      el(
        'span',
        'reason',
        el('b', '', escalates(sensitive) ? 'Escalation: ' : 'Sensitive: '),
        sensitive.reason,
      ),
  );
}

function onKey(event: KeyboardEvent, root: HTMLElement): void {
  const branch = (event.target as HTMLElement).closest('details');
  if (!branch || event.altKey || event.metaKey) return;
  if (event.key === 'ArrowRight') branch.open = true;
  else if (event.key === 'ArrowLeft' && branch.open) branch.open = false;
  else if (event.key === 'ArrowLeft') {
    branch.parentElement?.closest('details')?.querySelector('summary')?.focus();
  } else {
    const visible = ':scope > details > summary, details[open] > .inside > details > summary';
    moveFocus(event, [...root.querySelectorAll<HTMLElement>(visible)]);
  }
}
