import { queryOf } from '../../pattern/query.js';
import type { PageAccess, PageAssignment, PagePrincipal } from '../../report/page-principals.js';
import { idsOf } from '../../report/runs.js';
import { counted, numeral } from '../../wording/words.js';
import { breakable, type Child, el, fill, searchBox } from '../dom.js';
import { readFragment, type View, writeFragment } from '../page.js';
import { amountOf } from '../role/figures.js';

/** A search narrows a longer list, and printing one would take minutes. */
const MOST_SHOWN = 300;

/** Each principal, with the roles that it holds and where. */
export function principalsView(access: PageAccess, exact: boolean): View {
  const name = searchBox('Principal, role, scope or file', 'Principal, role, scope or file');
  const grants = searchBox('Has an operation', 'An operation, such as listKeys');
  const status = el('p', { class: 'status', role: 'status' });
  const list = el('div');
  const refresh = (): void => {
    const principals = principalsFitting(access, name.value, grants.value);
    const all = counted(access.principals.length, 'principal');
    const shown = principals.slice(0, MOST_SHOWN);
    fill(
      status,
      shown.length < access.principals.length ? `${numeral(shown.length)} of ${all}` : all,
    );
    fill(
      list,
      shown.map((principal) => card(access, principal, exact)),
      shown.length === 0 && el('p', 'panel quiet', 'No principal fits the search.'),
      shown.length < principals.length && el('p', 'panel quiet', 'Search to see the others.'),
    );
    writeFragment({ view: 'principals', name: name.value, grants: grants.value });
  };
  const fields = [el('label', '', 'Who', name), el('label', '', 'Has', grants)];
  const filters = el('div', 'panel filters', fields, status);
  filters.addEventListener('input', refresh);
  return {
    element: el('section', 'principals', filters, list),
    restore(): void {
      const state = readFragment();
      [name.value, grants.value] = [state.get('name') ?? '', state.get('grants') ?? ''];
      refresh();
    },
  };
}

/** A role that is not expanded may grant anything, so a search for an operation keeps it. */
function principalsFitting(access: PageAccess, name: string, grants: string): PagePrincipal[] {
  const named = queryOf(name);
  const fitting = grants.trim() === '' ? undefined : access.names.map(queryOf(grants));
  const granting = access.granted.map(
    (runs) => !fitting || !runs || idsOf(runs).some((id) => fitting[id]),
  );
  return access.principals.flatMap((principal) => {
    const assignments = principal.assignments.filter(
      ({ role, scope, place, grantedAt, complete }) =>
        (granting[grantedAt] || !complete) && named(`${principal.name} ${role} ${scope} ${place}`),
    );
    return assignments.length > 0 ? [{ ...principal, assignments }] : [];
  });
}

function card(access: PageAccess, { name, assignments }: PagePrincipal, exact: boolean): Node {
  const heads = ['Role', 'On', 'Operations', 'Sensitive', 'Declared at'].map((head) =>
    el('th', { scope: 'col' }, head),
  );
  const rows = assignments.map((each) => row(each, access.granted[each.grantedAt] !== null, exact));
  return el(
    'article',
    'panel principal',
    el('h2', '', breakable(name)),
    el('table', '', el('thead', '', el('tr', '', heads)), el('tbody', '', rows)),
  );
}

function row(assignment: PageAssignment, expanded: boolean, exact: boolean): Node {
  const { role, scope, place, operations, sensitive, privileged, remarks, condition } = assignment;
  const count = (value: number, label: string): Node =>
    el(
      'td',
      { class: 'count', 'data-label': label },
      expanded ? amountOf(value, exact && assignment.complete) : el('span', 'quiet', 'unknown'),
    );
  const about: Child[] = [
    el('span', 'name', role),
    privileged && el('span', 'badge warning', 'privileged'),
    remarks.length > 0 && el('p', 'quiet', remarks.join(', ')),
    condition && el('details', '', el('summary', '', 'Condition'), el('code', '', condition)),
  ];
  return el(
    'tr',
    '',
    el('td', '', about),
    el('td', { 'data-label': 'On' }, breakable(scope)),
    count(operations, 'Operations'),
    count(sensitive, 'Sensitive'),
    el('td', 'place', breakable(place)),
  );
}
