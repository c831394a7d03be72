import type { PageData, PageRole } from '../../report/page-data.js';
import { counted, numeral } from '../../wording/words.js';
import { breakable, el, fill, searchBox } from '../dom.js';
import { readFragment, type View, writeFragment } from '../page.js';
import { roleView } from '../role/role.js';
import { roleList } from './roles.js';
import { ORDERS, rolesFitting } from './selection.js';

/** The roles, ranked, beside all that is known of the chosen one. */
export function rolesView(pageData: PageData): View {
  const name = searchBox('Role or file', 'Name or file');
  const grants = searchBox('Grants an operation', 'An operation, such as listKeys');
  const options = Object.entries(ORDERS).map(([value, { label }]) =>
    el('option', { value }, label),
  );
  const order = el('select', { 'aria-label': 'Order' }, options);
  const status = el('p', { class: 'status', role: 'status' });
  const heading = el('header', 'role-head');
  const view = roleView();
  const article = el('article', 'panel', heading, view.element);
  let current: PageRole | undefined;

  const choose = (role: PageRole | undefined): void => {
    current = role;
    view.element.hidden = !role;
    fill(heading, role ? headingOf(role) : el('p', 'quiet', 'No role fits the search.'));
    if (role) view.show(pageData, role, true);
    if (article.getBoundingClientRect().top < 0) article.scrollIntoView();
    const rank = role ? `${pageData.roles.indexOf(role) + 1}` : '';
    writeFragment({ role: rank, name: name.value, grants: grants.value });
  };
  const list = roleList(pageData, choose);
  const refresh = (wanted?: PageRole): void => {
    const roles = rolesFitting(pageData, name.value, grants.value, order.value);
    const all = counted(pageData.roles.length, 'role');
    fill(status, roles.length < pageData.roles.length ? `${numeral(roles.length)} of ${all}` : all);
    view.search(grants.value);
    choose(wanted && roles.includes(wanted) ? wanted : roles[0]);
    list.show(roles, current);
  };
  const restore = (): void => {
    const state = readFragment();
    [name.value, grants.value] = [state.get('name') ?? '', state.get('grants') ?? ''];
    refresh(pageData.roles[Number(state.get('role')) - 1]);
  };

  const fields = [el('label', '', 'Role', name), el('label', '', 'Grants', grants)];
  const filters = el('div', 'filters', fields, el('div', 'controls', status, order));
  filters.addEventListener('input', () => refresh());
  const sidebar = el('nav', 'panel side', el('h2', '', 'Roles by reach'), filters, list.element);
  return { element: el('div', 'columns', sidebar, article), restore };
}

function headingOf({ name, variant, place }: PageRole): Node[] {
  return [el('h2', '', name), el('p', 'place', breakable(place), variant && ` with ${variant}`)];
}
