import type { PageData } from '../../report/page-data.js';
import { counted } from '../../wording/words.js';
import { el, fill } from '../dom.js';
import { banner } from '../page.js';
import { findingList } from '../role/findings.js';
import { roleView } from '../role/role.js';

interface Results {
  element: HTMLElement;
  /** The results in one line, for a screen reader or a screen too small to show them. */
  gist: HTMLElement;
  /** `pasted` says that the roles have names and lines of the user's own. */
  show(pageData: PageData | undefined, pasted: boolean): void;
  fail(message: string): void;
}

export function resultsView(): Results {
  const head = el('header', 'role-head');
  const gist = el('p', { class: 'gist', role: 'status' });
  const view = roleView();

  const showRole = (pageData: PageData, at: number, pasted: boolean): void => {
    const role = pageData.roles[at];
    view.show(pageData, role, pasted);
    const facts = [
      `${pageData.complete && role.complete ? '' : 'at least '}${counted(role.operations, 'operation')}`,
      role.widest && `diameter ${role.widest.diameter}`,
      counted(role.findings.length, 'finding'),
    ];
    fill(gist, `Grants ${facts.filter(Boolean).join('; ')}.`);
  };
  const picker = (pageData: PageData): Node => {
    const options = pageData.roles.map(({ name }) => el('option', '', name));
    const select = el('select', { 'aria-label': 'Role to show' }, options);
    select.addEventListener('input', () => showRole(pageData, select.selectedIndex, true));
    return select;
  };
  const instead = (message: Node): void => {
    view.element.hidden = true;
    fill(gist);
    fill(head, message);
  };

  return {
    element: el('article', 'panel', head, view.element),
    gist,
    fail: (message) => instead(banner(message)),
    show(pageData: PageData | undefined, pasted: boolean): void {
      if (!pageData) {
        const task = pasted ? 'Paste a role' : 'Type a pattern';
        instead(el('p', 'quiet', `${task}, or pick an example, to see what it grants.`));
        return;
      }
      const { roles, findings } = pageData;
      const title = roles.length > 1 ? `${counted(roles.length, 'role')}, by reach` : roles[0].name;
      fill(
        head,
        el('h2', '', pasted ? title : 'Reach'),
        roles.length > 1 && picker(pageData),
        findings.length > 0 ? findingList(findings, pasted) : [],
      );
      view.element.hidden = false;
      showRole(pageData, 0, pasted);
    },
  };
}
