// What encloses a place in code, as far as brackets and line ends show it in any of our languages.

/** One level of brackets, from the innermost out. */
export interface Level {
  /** The statement or item up to the place, or up to the bracket of the level inside. */
  head: string;
  /** The bracket that opens this level. Empty at the top of the file. */
  opener: string;
}

/** Brackets that close before the place are left out of a head, with all that they hold. */
export function levelsAround(text: string, offset: number): Level[] {
  const levels: Level[] = [];
  let [head, depth, whole] = ['', 0, false];
  for (let at = offset - 1; at >= 0; at--) {
    const character = text[at];
    if (')]}'.includes(character)) depth++;
    else if ('([{'.includes(character)) {
      if (depth > 0) depth--;
      else {
        levels.push({ head, opener: character });
        [head, whole] = ['', false];
      }
    } else if (depth === 0 && !whole) {
      // A line that opens with a branch of a conditional goes on from the one above.
      whole = character === ',' || (character === '\n' && !/^\s*[?:]/.test(head));
      if (!whole) head = character + head;
    }
  }
  return [...levels, { head, opener: '' }];
}

/** The offset just past the bracket that closes the one at `start`. */
export function endOfBrackets(text: string, start: number): number {
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    if ('([{'.includes(text[at])) depth++;
    else if (')]}'.includes(text[at]) && --depth === 0) return at + 1;
  }
  return text.length;
}

const ASSIGNMENT =
  /^\s*(?:(?:var|param|output|local|readonly)\s+(\w+)[^=]*=|["'$]?([\w-]+)["']?\s*[=:](?![=>]))/;
const VARIABLE = /^\s*variable\s+"?([\w-]+)/;
/** Keys under which a declaration keeps its value. */
const VALUE_KEY = /^(default|defaultValue|value)$/;

/** The name that is given to what stands at a place, and how many levels lie inside that. */
export function bindingIn(levels: Level[]): { name: string; depth: number } | undefined {
  for (const [depth, { head }] of levels.entries()) {
    const name = (VARIABLE.exec(head) ?? ASSIGNMENT.exec(head))?.slice(1).find(Boolean);
    if (name && !VALUE_KEY.test(name)) return { name, depth };
  }
  return undefined;
}
