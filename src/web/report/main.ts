import type { ReportData } from '../../report/html.js';
import type { PageFinding } from '../../report/page-data.js';
import { type Child, el, fill } from '../dom.js';
import { masthead, partialCatalogNote, readFragment, start } from '../page.js';
import { badges, findingList } from '../role/findings.js';
import { principalsView } from './principals-view.js';
import { rolesView } from './roles-view.js';

await start((data: ReportData) => {
  const { tally, catalog, complete, findings, roles, access } = data;
  const byRole = roles.length > 0 && rolesView(data);
  const byPrincipal = access.principals.length > 0 && principalsView(access, complete);
  const outside = findingsPanel(
    'Findings outside any role',
    findings.filter(({ assigns }) => !assigns),
  );
  const ofAssignments = findingsPanel(
    'Findings',
    findings.filter(({ assigns }) => assigns),
  );
  const main = el('main');
  const head = masthead('Azure role review', tally, catalog, !complete && partialCatalogNote());
  document.body.append(head, main);

  const show = (): void => {
    const view =
      byRole && readFragment().get('view') !== 'principals' ? byRole : byPrincipal || byRole;
    if (!view) fill(main, outside);
    else if (!view.element.isConnected) {
      const principals = view === byPrincipal;
      const links = byRole && byPrincipal && viewLinks(principals);
      fill(main, outside, links, principals && ofAssignments, view.element);
    }
    if (view) view.restore();
  };
  addEventListener('hashchange', show);
  show();
});

function viewLinks(principals: boolean): Node {
  const link = (label: string, view: string, current: boolean): Node =>
    el('a', { href: `#view=${view}`, 'aria-current': current ? 'page' : '' }, label);
  return el(
    'nav',
    { class: 'views', 'aria-label': 'Views' },
    link('By role', 'roles', !principals),
    link('By principal', 'principals', principals),
  );
}

function findingsPanel(title: string, findings: PageFinding[]): Child {
  if (findings.length === 0) return undefined;
  const heading = el('h2', '', title, badges(findings));
  return el('section', 'panel outside', heading, findingList(findings, true));
}
