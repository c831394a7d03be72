import { printable } from '../wording/words.js';

export type Child = Node | string | false | undefined;

type Tags = HTMLElementTagNameMap;

/** The one way in which text enters a page: as a text node, with invisible characters spelt out. */
export function el<Tag extends keyof Tags>(
  tag: Tag,
  attributes: string | Record<string, string> = '',
  ...children: (Child | Child[])[]
): Tags[Tag] {
  const element = document.createElement(tag);
  const all = typeof attributes === 'string' ? { class: attributes } : attributes;
  for (const [name, value] of Object.entries(all)) if (value) element.setAttribute(name, value);
  fill(element, ...children);
  return element;
}

/** Replaces what an element holds. */
export function fill(element: Element, ...children: (Child | Child[])[]): void {
  element.replaceChildren();
  for (const child of children.flat()) {
    if (child) element.append(typeof child === 'string' ? printable(child) : child);
  }
}

/** A long name that may break after each slash. */
export function breakable(name: string): Child[] {
  return name.split(/(?<=\/)/).flatMap((piece, at) => (at > 0 ? [el('wbr'), piece] : [piece]));
}

/** A bar that is filled to a share from 0 to 1. The number beside it says the same in words. */
export function meter(share: number): HTMLElement {
  const bar = el('span', { class: 'meter', 'aria-hidden': 'true' });
  bar.style.setProperty('--share', `${(100 * share).toFixed(1)}%`);
  return bar;
}

export function searchBox(label: string, placeholder: string): HTMLInputElement {
  return el('input', { type: 'search', 'aria-label': label, placeholder, ...VERBATIM });
}

/** For fields that take names and code, which a browser should neither correct nor send away. */
export const VERBATIM = { spellcheck: 'false', autocomplete: 'off', autocapitalize: 'off' };

/** Moves the focus among items with the arrow keys, Home and End. Gives the item that took it. */
export function moveFocus(event: KeyboardEvent, items: HTMLElement[]): HTMLElement | undefined {
  const at = items.indexOf(event.target as HTMLElement);
  const to = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: items.length - 1 }[event.key];
  if (at < 0 || to === undefined || event.altKey || event.metaKey) return undefined;
  event.preventDefault();
  items[to]?.focus();
  return items[to];
}
