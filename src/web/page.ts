import { causeOf } from '../wording/user-error.js';
import { type Child, el } from './dom.js';

export interface View {
  element: HTMLElement;
  /** Draws what the page's address asks for. */
  restore(): void;
}

/** Draws a page from the data that it carries. A failure is shown, never left as a blank page. */
export async function start<Data>(draw: (data: Data) => void): Promise<void> {
  try {
    const packed = atob(document.getElementById('data')?.textContent ?? '');
    const bytes = Uint8Array.from(packed, (character) => character.charCodeAt(0));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'));
    draw(await new Response(stream).json());
  } catch (error) {
    const message = `This page is damaged, or the browser is too old for it (${causeOf(error)}).`;
    document.body.append(banner(message));
  }
}

export function banner(message: string): HTMLElement {
  return el('p', { class: 'banner', role: 'alert' }, message);
}

export function masthead(title: string, lead: string, catalog: string, ...more: Child[]): Node {
  return el(
    'header',
    'masthead',
    el('div', '', el('h1', '', title), el('p', 'lead', lead)),
    el('div', 'imprint', el('p', 'brand', 'Overreach'), el('p', '', catalog)),
    more,
  );
}

export function partialCatalogNote(): Node {
  return el(
    'p',
    'caveat',
    'This catalog is partial: counts are lower bounds, and a wildcard is judged by the widest ',
    'that it could be. Run ',
    el('code', '', 'overreach catalog update'),
    ' and make this page again for the full one.',
  );
}

/** A page's state lives in the fragment, which a browser never sends to a server. */
export function readFragment(): URLSearchParams {
  return new URLSearchParams(location.hash.slice(1));
}

export function writeFragment(state: Record<string, string>): void {
  const query = new URLSearchParams(Object.entries(state).filter(([, value]) => value !== ''));
  try {
    history.replaceState(null, '', `#${String(query).replaceAll('%2F', '/')}`);
  } catch {
    // A sandboxed preview has no address of its own to change, and the page works without one.
  }
}
