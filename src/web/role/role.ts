import type { PageData, PageRole } from '../../report/page-data.js';
import { idsOf } from '../../report/runs.js';
import { counted } from '../../wording/words.js';
import { type Child, el, fill } from '../dom.js';
import { figures } from './figures.js';
import { badges, findingList } from './findings.js';
import { operationsView } from './operations.js';
import { patternTables } from './patterns.js';

interface RoleView {
  element: HTMLElement;
  show(pageData: PageData, role: PageRole, withPlaces: boolean): void;
  /** Sets the search for the roles that are shown from now on. */
  search(query: string): void;
}

/** All that both pages show of one role. */
export function roleView(): RoleView {
  const top = el('div');
  const operations = operationsView();
  return {
    element: el('div', '', top, operations.element),
    search: operations.search,
    show(pageData: PageData, role: PageRole, withPlaces: boolean): void {
      const [control, data] = [role.granted.control, role.granted.data].map((runs) =>
        idsOf(runs).map((id) => pageData.names[id]),
      );
      const exact = pageData.complete && role.complete;
      const unfolded = top.querySelector('.written[open]') !== null;
      fill(
        top,
        !role.complete &&
          el('p', 'caveat', 'Part of this role is unknown until deployment, so it may grant more.'),
        figures(role, [...new Set([...control, ...data])], exact),
        el(
          'section',
          '',
          el('h3', '', 'Findings', badges(role.findings)),
          role.findings.length > 0
            ? findingList(role.findings, withPlaces)
            : el('p', 'clean', 'No findings.'),
        ),
        written(role, pageData.complete, unfolded),
      );
      operations.show({ control, data });
    },
  };
}

function written({ blockPlanes }: PageRole, exact: boolean, unfolded: boolean): Child {
  if (blockPlanes.length === 0) return undefined;
  const grants = blockPlanes.flatMap((blockPlane) => blockPlane.grants).length;
  const exclusions = blockPlanes.flatMap((blockPlane) => blockPlane.exclusions).length;
  const contents = [
    counted(grants, 'pattern'),
    exclusions > 0 && counted(exclusions, 'exclusion'),
    blockPlanes.some((blockPlane) => blockPlane.condition) && 'with a condition',
  ];
  const label = `As written: ${contents.filter(Boolean).join(', ')}`;
  const attributes = { class: 'more written', open: unfolded ? 'open' : '' };
  return el('details', attributes, el('summary', '', label), patternTables(blockPlanes, exact));
}
