import { CORE_ROLES } from '../../src/built-in/core-roles.js';

/** Entries as `az provider operation list` prints them. One in both planes is listed twice. */
export function providersOf(entries) {
  const providers = new Map();
  for (const { name, isDataAction } of flagged(entries)) {
    const [namespace, ...rest] = name.split('/');
    if (!providers.has(namespace)) {
      providers.set(namespace, { name: namespace, operations: [], resourceTypes: [] });
    }
    // Each type nests in its parent, and what belongs to no type stands on the provider.
    let holder = providers.get(namespace);
    for (const type of rest.slice(0, -2)) {
      holder.resourceTypes ??= [];
      const known = holder.resourceTypes.find((child) => child.name === type);
      const child = known ?? { name: type, operations: [] };
      if (!known) holder.resourceTypes.push(child);
      holder = child;
    }
    holder.operations.push({ name, description: null, isDataAction });
  }
  return [...providers.values()];
}

function flagged(entries) {
  const flags = { control: [false], data: [true], both: [false, true], unknown: [undefined] };
  return entries.flatMap(({ name, plane }) =>
    flags[plane].map((isDataAction) => ({ name, isDataAction })),
  );
}

export function rowsOf(entries) {
  return flagged(entries).map(({ name, isDataAction }) => ({
    Operation: name,
    OperationName: 'A label; with "quotes",\r\nand a second line',
    IsDataAction: isDataAction,
  }));
}

export function csvOf(entries, delimiter = ',') {
  const cell = (value) =>
    `"${String({ true: 'True', false: 'False' }[value] ?? value ?? '').replaceAll('"', '""')}"`;
  const rows = rowsOf(entries);
  return [Object.keys(rows[0]), ...rows.map(Object.values)]
    .map((cells) => `${cells.map(cell).join(delimiter)}\r\n`)
    .join('');
}

export function pagesOf(entries) {
  const providers = providersOf(entries);
  const half = Math.ceil(providers.length / 2);
  return [
    { value: providers.slice(0, half), nextLink: 'https://example.invalid/next' },
    { value: providers.slice(half), nextLink: null },
  ].map((page) => JSON.stringify(page, null, 2));
}

export const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');

/** As many operations as a real listing has. */
export function manyEntries(count = 10_000) {
  return Array.from({ length: count }, (_, n) => ({
    name: `Contoso.Service${n % 100}/type${n}/read`,
    plane: n % 10 ? 'control' : 'data',
  }));
}

/** A built-in role as `az role definition list` prints it. */
export function exported({ id, name, blocks }) {
  return { name: id, roleName: name, roleType: 'BuiltInRole', permissions: blocks };
}

/** Enough roles to pass for all of Azure's, the core ones first. */
export function builtInListing(count = 400) {
  const others = Array.from({ length: count }, (_, i) => ({
    id: `00000000-0000-0000-0000-${String(i).padStart(12, '0')}`,
    name: `Role ${i}`,
    blocks: [{ actions: [`Contoso.Shop/type${i}/read`] }],
  }));
  return [...CORE_ROLES.all(), ...others].map(exported);
}
