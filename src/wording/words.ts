/** 19064 as "19,064". `toLocaleString` would load ICU data, which costs more than a small lint. */
export function numeral(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** "1 role", "2 roles". */
export function counted(count: number, noun: string): string {
  return `${numeral(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** "a, b and c", or "a, b and 4 more". */
export function inProse(items: readonly string[], most: number = 3): string {
  const shown = items.slice(0, most);
  if (items.length > most) shown.push(`${numeral(items.length - most)} more`);
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

/** An order that is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function codePointName(character: string): string {
  const point = character.codePointAt(0) ?? 0;
  return `U+${point.toString(16).toUpperCase().padStart(4, '0')}`;
}

/**
 * Untrusted text as a part of one line: no control, invisible or bidirectional character, and none
 * of the `##[` and `##vso[` commands that CI runners find anywhere in a line.
 */
export function printable(text: string): string {
  if (!/[^ -"$-~]/.test(text)) return text;
  return text
    .replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (character) => `<${codePointName(character)}>`)
    .replace(/##(?=(vso)?\[)/gi, '# #');
}

/** The same for text that starts a line, where a runner takes "::" for a command, even after spaces. */
export function inert(line: string): string {
  return printable(line).replace(/^(\s*):(?=:)/, '$1\\:');
}

export function shortened(text: string, most: number = 200): string {
  return text.length > most ? `${text.slice(0, most)}…` : text;
}
