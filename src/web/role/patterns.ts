import type { PageBlockPlane } from '../../report/page-data.js';
import { numeral } from '../../wording/words.js';
import { breakable, type Child, el } from '../dom.js';
import { amountOf, toneOf } from './figures.js';

const LISTS = { control: ['Actions', 'NotActions'], data: ['DataActions', 'NotDataActions'] };

/** A role's lists as written, with what each pattern grants or removes. */
export function patternTables(blockPlanes: PageBlockPlane[], exact: boolean): Child[] {
  return blockPlanes.flatMap(({ plane, block, condition, grants, exclusions }) => {
    const [granting, excluding] = LISTS[plane].map((list) =>
      block ? `${list}, block ${block}` : list,
    );
    return [
      table(
        [granting, 'Grants', 'Diameter'],
        grants.map(({ pattern, operations, diameter }) => [
          pattern,
          amountOf(operations, exact || !pattern.includes('*')),
          diameter === null ? '–' : el('b', `tone ${toneOf(diameter)}`, `${diameter}`),
        ]),
      ),
      table(
        [excluding, 'Removes'],
        exclusions.map(({ pattern, removed }) => [pattern, numeral(removed)]),
      ),
      condition &&
        el(
          'p',
          'condition',
          'Under a condition, which limits only what it guards: ',
          el('code', '', condition),
        ),
    ];
  });
}

function table(heads: string[], rows: [string, ...Child[]][]): Child {
  if (rows.length === 0) return undefined;
  const head = heads.map((text) => el('th', { scope: 'col' }, text));
  const body = rows.map(([pattern, ...cells]) =>
    el(
      'tr',
      '',
      el('td', '', el('code', '', breakable(pattern))),
      cells.map((cell) => el('td', '', cell)),
    ),
  );
  return el('table', 'patterns', el('thead', '', el('tr', '', head)), el('tbody', '', body));
}
