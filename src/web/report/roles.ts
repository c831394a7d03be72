import type { PageData, PageRole } from '../../report/page-data.js';
import { counted } from '../../wording/words.js';
import { el, fill, meter, moveFocus } from '../dom.js';
import { amountOf } from '../role/figures.js';
import { badges } from '../role/findings.js';

interface RoleList {
  element: HTMLElement;
  /** Lists these roles, in this order, and marks the one that is shown. */
  show(roles: PageRole[], current: PageRole | undefined): void;
}

/** The ranked roles. The list is one tab stop, and the arrow keys move within it. */
export function roleList(pageData: PageData, choose: (role: PageRole) => void): RoleList {
  const element = el('ol', { class: 'roles', 'aria-label': 'Roles' });
  const rows = new Map(pageData.roles.map((role, at) => [role, row(pageData, role, at + 1)]));
  let marked: HTMLElement | undefined;
  const mark = (button: HTMLElement | undefined): void => {
    marked?.setAttribute('tabindex', '-1');
    marked?.removeAttribute('aria-current');
    marked = button;
    marked?.setAttribute('tabindex', '0');
    marked?.setAttribute('aria-current', 'true');
  };

  for (const [role, button] of rows) {
    button.addEventListener('click', () => {
      mark(button);
      choose(role);
    });
  }
  element.addEventListener('keydown', (event) => {
    moveFocus(event, [...element.querySelectorAll('button')])?.click();
  });
  return {
    element,
    show(roles: PageRole[], current: PageRole | undefined): void {
      fill(
        element,
        roles.map((role) => el('li', '', rows.get(role))),
      );
      mark(current && rows.get(current));
      element.scrollTop = (marked?.parentElement?.offsetTop ?? 0) - element.clientHeight / 3;
    },
  };
}

function row({ roles, complete }: PageData, role: PageRole, rank: number): HTMLElement {
  const { name, variant, operations, providers } = role;
  const share = operations / Math.max(1, roles[0].operations);
  return el(
    'button',
    { type: 'button', tabindex: '-1' },
    el('span', 'rank', `${rank}`),
    el('span', 'name', name, variant && el('span', 'quiet', ` (${variant})`)),
    el('span', 'count', amountOf(operations, complete && role.complete)),
    el('span', 'facts', counted(providers, 'provider'), badges(role.findings).slice(0, 2)),
    meter(share),
  );
}
