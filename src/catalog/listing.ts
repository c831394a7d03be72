import { causeOf, UserError } from '../text/user-error.js';
import { type Entry, MARKS, type Mark } from './entry.js';

/** The operations in an export from Azure, or in a table of names and planes. */
export function parseListing(text: string, file: string): Entry[] {
  const entries = /^\s*[[{]/.test(text) ? parseProviders(text, file) : parseTable(text, file);
  if (entries.length === 0) throw new UserError(`${file}: the listing holds no operations`);
  return entries;
}

function parseProviders(text: string, file: string): Entry[] {
  const entries: Entry[] = [];
  const collect = (node: unknown): void => {
    if (Array.isArray(node)) node.forEach(collect);
    if (typeof node !== 'object' || node === null) return;
    const { value, resourceTypes, operations } = node as Record<string, unknown>;
    collect(value);
    collect(resourceTypes);
    for (const { name, isDataAction } of Array.isArray(operations) ? operations : []) {
      const plane = isDataAction === true ? 'data' : isDataAction === false ? 'control' : 'unknown';
      if (typeof name === 'string') entries.push({ name: name.trim(), plane });
    }
  };
  try {
    collect(JSON.parse(text));
  } catch (error) {
    throw new UserError(`${file}: the listing is cut short or is not JSON (${causeOf(error)})`);
  }
  return entries;
}

function parseTable(text: string, file: string): Entry[] {
  const [header, ...lines] = text.trimEnd().split(/\r?\n/);
  if (header === '') return [];
  if (!header.startsWith('operation\tplane')) {
    throw new UserError(`${file}:1: not a catalog; docs/catalog.md lists the shapes that are read`);
  }
  return lines.map((line, index) => {
    const [name, plane] = line.split('\t');
    if (MARKS.includes(plane as Mark)) return { name, plane: plane as Mark };
    throw new UserError(`${file}:${index + 2}: expected an operation, a tab and a plane`);
  });
}
