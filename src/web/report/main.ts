import type { Review, RoleReview } from '../../report/page-data.js';
import { counted, numeral } from '../../wording/words.js';
import { breakable, el, fill, searchBox } from '../dom.js';
import { masthead, partialCatalogNote, readFragment, start, writeFragment } from '../page.js';
import { badges, findingList } from '../role/findings.js';
import { roleView } from '../role/role.js';
import { roleList } from './roles.js';
import { ORDERS, selected } from './selection.js';

await start((review: Review) => {
  const { tally, catalog, complete, findings, roles } = review;
  const main = el(
    'main',
    '',
    findings.length > 0 &&
      el(
        'section',
        'panel outside',
        el('h2', '', 'Findings outside any role', badges(findings)),
        findingList(findings, true),
      ),
  );
  const head = masthead('Azure role review', tally, catalog, !complete && partialCatalogNote());
  document.body.append(head, main);
  if (roles.length > 0) browse(review, main);
});

function browse(review: Review, main: HTMLElement): void {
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
  let current: RoleReview | undefined;

  const choose = (role: RoleReview | undefined): void => {
    current = role;
    view.element.hidden = !role;
    fill(heading, role ? headingOf(role) : el('p', 'quiet', 'No role fits the search.'));
    if (role) view.show(review, role, true);
    if (article.getBoundingClientRect().top < 0) article.scrollIntoView();
    const rank = role ? `${review.roles.indexOf(role) + 1}` : '';
    writeFragment({ role: rank, name: name.value, grants: grants.value });
  };
  const list = roleList(review, choose);
  const refresh = (wanted?: RoleReview): void => {
    const roles = selected(review, name.value, grants.value, order.value);
    const all = counted(review.roles.length, 'role');
    fill(status, roles.length < review.roles.length ? `${numeral(roles.length)} of ${all}` : all);
    view.search(grants.value);
    choose(wanted && roles.includes(wanted) ? wanted : roles[0]);
    list.show(roles, current);
  };
  const restore = (): void => {
    const state = readFragment();
    [name.value, grants.value] = [state.get('name') ?? '', state.get('grants') ?? ''];
    refresh(review.roles[Number(state.get('role')) - 1]);
  };

  const fields = [el('label', '', 'Role', name), el('label', '', 'Grants', grants)];
  const filters = el('div', 'filters', fields, el('div', 'controls', status, order));
  filters.addEventListener('input', () => refresh());
  addEventListener('hashchange', restore);
  const side = el('nav', 'panel side', el('h2', '', 'Roles by reach'), filters, list.element);
  main.append(el('div', 'columns', side, article));
  restore();
}

function headingOf({ name, variant, place }: RoleReview): Node[] {
  return [el('h2', '', name), el('p', 'place', breakable(place), variant && ` with ${variant}`)];
}
