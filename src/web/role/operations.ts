import { sensitivityOf } from '../../analysis/sensitive.js';
import type { Plane } from '../../catalog/entry.js';
import { queryOf } from '../../pattern/query.js';
import { counted, numeral } from '../../wording/words.js';
import { el, fill, searchBox } from '../dom.js';
import { tree } from './tree.js';

type Granted = Record<Plane, string[]>;

interface OperationsView {
  element: HTMLElement;
  show(granted: Granted): void;
  search(query: string): void;
}

const TITLES: [Plane, string][] = [
  ['control', 'Control plane'],
  ['data', 'Data plane'],
];

/** A tree for each plane, under a search that is kept from one role to the next. */
export function operationsView(): OperationsView {
  const box = searchBox('Search these operations', 'Search these operations');
  const onlySensitive = el('input', { type: 'checkbox' });
  const status = el('p', { class: 'status', role: 'status' });
  const trees = el('div');
  let all: Granted = { control: [], data: [] };

  const draw = (): void => {
    const found = queryOf(box.value);
    const wanted = (name: string): boolean =>
      found(name) && (!onlySensitive.checked || sensitivityOf(name) !== undefined);
    const planes = TITLES.map(([plane, title]) => ({ title, names: all[plane].filter(wanted) }));
    const shown = new Set(planes.flatMap(({ names }) => names)).size;
    const total = new Set([...all.control, ...all.data]).size;
    const narrowed = shown < total && `${numeral(shown)} of ${counted(total, 'operation')} shown.`;
    fill(status, total === 0 ? 'No known operation.' : narrowed);
    fill(
      trees,
      planes
        .filter(({ names }) => names.length > 0)
        .flatMap(({ title, names }) => [
          el('h4', '', title, el('span', 'count', numeral(names.length))),
          tree(names),
        ]),
    );
  };

  const controls = el(
    'div',
    'controls',
    box,
    el('label', 'check', onlySensitive, 'Sensitive only'),
  );
  controls.addEventListener('input', draw);
  return {
    element: el('section', 'operations', el('h3', '', 'What it grants'), controls, status, trees),
    show(granted: Granted): void {
      all = granted;
      draw();
    },
    search(query: string): void {
      box.value = query;
    },
  };
}
