import { type Fields, isObject } from '../records/fields.js';
import { JsonRecords } from '../records/json-records.js';
import { UserError } from '../wording/user-error.js';
import type { Entry, Mark } from './entry.js';

export interface JsonListing {
  entries: Entry[];
  /** Whether the last REST page names a next one. Nothing if there are no pages. */
  lastPage?: 'continues' | 'ends';
  /** Whether any provider has resource types. Nothing if the listing is not of providers. */
  hasTypes?: boolean;
}

/** The CLI's providers, REST pages or PowerShell's rows: one value, or several in a row. */
export function parseJsonListing(text: string, file: string): JsonListing {
  const listing: JsonListing = { entries: [] };
  const refuse = (cause: string): UserError => new UserError(`${file}: ${cause}`);
  // A list, not recursion, so that no nesting is too deep. It grows as it is walked.
  const nodes: unknown[] = valuesIn(text, file);
  for (const node of nodes) {
    if (Array.isArray(node)) {
      for (const item of node) nodes.push(item);
      continue;
    }
    if (!isObject(node)) throw refuse(NOT_A_LISTING);
    const operation = node.Operation ?? node.operation;
    if (typeof operation === 'string') {
      const plane = planeOf(node.IsDataAction ?? node.isDataAction);
      listing.entries.push({ name: operation, plane });
    } else if (Array.isArray(node.value)) {
      listing.lastPage = node.nextLink ? 'continues' : 'ends';
      nodes.push(node.value);
    } else if ('operations' in node || 'resourceTypes' in node) {
      addProvider(node, listing.entries, refuse);
      listing.hasTypes ||= Array.isArray(node.resourceTypes) && node.resourceTypes.length > 0;
    } else if (typeof node.name === 'string' && 'isDataAction' in node) {
      listing.entries.push(entryOf(node));
    } else if (isObject(node.error)) {
      throw refuse(`Azure answered with an error, ${String(JSON.stringify(node.error.code))}`);
    } else if (!isBareProvider(node)) throw refuse(NOT_A_LISTING);
  }
  return listing;
}

const NOT_A_LISTING = 'not a listing of operations; docs/catalog.md names the shapes that are read';

/** One JSON value, or several in a row. */
export function valuesIn(text: string, file: string): unknown[] {
  try {
    return [JSON.parse(text)];
  } catch {
    const values: unknown[] = [];
    const reader = new JsonRecords(file, (value) => values.push(value), { longest: text.length });
    reader.push(text);
    reader.end();
    return values;
  }
}

/** Operations stand on the provider and on its resource types, at any depth. */
function addProvider(provider: Fields, entries: Entry[], refuse: (cause: string) => Error): void {
  const itemsOf = (list: unknown): Fields[] => {
    if (list === undefined || list === null) return [];
    if (Array.isArray(list) && list.every(isObject)) return list;
    // `ConvertTo-Json` writes what lies below its depth as text.
    throw refuse('a list of operations or resource types is malformed, or was flattened to text');
  };
  const holders = [provider];
  for (const holder of holders) {
    for (const operation of itemsOf(holder.operations)) entries.push(entryOf(operation));
    for (const type of itemsOf(holder.resourceTypes)) holders.push(type);
  }
}

function entryOf({ name, isDataAction }: Fields): Entry {
  return { name: typeof name === 'string' ? name : '', plane: planeOf(isDataAction) };
}

function planeOf(isDataAction: unknown): Mark {
  const flag = typeof isDataAction === 'string' ? isDataAction.toLowerCase() : isDataAction;
  if (flag === true || flag === 'true') return 'data';
  return flag === false || flag === 'false' ? 'control' : 'unknown';
}

/** No field of a provider is required, its lists included. */
function isBareProvider({ name }: Fields): boolean {
  return typeof name === 'string' && /^[\w-]+\.[\w.-]+$/.test(name);
}
