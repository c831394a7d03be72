import { type ParseError, parse } from 'jsonc-parser';
import type { Lock, LockedRole } from '../../analysis/drift-lock.js';
import { Catalog } from '../../catalog/catalog.js';
import { type Entry, type Mark, tableOf } from '../../catalog/entry.js';
import { addTo } from '../../collections/grouped.js';
import { isObject } from '../../records/fields.js';
import { LISTS } from '../../roles/role.js';
import { UTF8 } from '../../source/encoding.js';
import { lineAt } from '../../source/source.js';
import { UserError } from '../../wording/user-error.js';

const VERSION = 1;
const PLANE_WORDS: unknown[] = ['control', 'data', 'both'];
const REMEDY = 'restore it, or delete it and run `overreach lock`';

/** JSON with one operation on each line, so that a change is a short diff. */
export function formatLock({ roles, operations, pending }: Lock): string {
  const waiting = new Map<string, string[]>();
  for (const role of roles) {
    for (const key of pending.get(role) ?? []) {
      addTo(waiting, key, labelOf(role));
    }
  }
  const lines = operations.names.map((name, id) => {
    const plane = operations.markOf(id);
    const pendingIn = waiting.get(operations.keys[id]);
    return `\n    ${JSON.stringify(name)}: ${JSON.stringify(pendingIn ? { plane, pendingIn } : plane)}`;
  });
  const head = JSON.stringify({ version: VERSION, catalog: operations.info.date, roles }, null, 2);
  return `${head.slice(0, -2)},\n  "operations": {${lines.join(',')}\n  }\n}\n`;
}

export function parseLock(text: string, file: string): Lock {
  const damaged = (cause: string): UserError => new UserError(`${file}: ${cause}; ${REMEDY}`);
  const data = parseJson(text, file);
  if (!isObject(data) || typeof data.version !== 'number') throw damaged('not a lock file');
  if (data.version !== VERSION) {
    throw new UserError(
      `${file}: lock format ${data.version} is not one that this release reads; update Overreach`,
    );
  }
  const { roles, operations, catalog } = data;
  if (!Array.isArray(roles)) throw damaged('"roles" is not a list');
  const bad = roles.findIndex((role) => !isLockedRole(role));
  if (bad >= 0) throw damaged(`role ${bad + 1} needs a name, a file and lists of wildcards`);
  if (!isObject(operations)) throw damaged('"operations" is not an object');

  const byLabel = new Map<unknown, LockedRole>(roles.map((role) => [labelOf(role), role]));
  const pending: Lock['pending'] = new Map();
  const entries = Object.entries(operations).map(([name, value]): Entry => {
    const { plane, pendingIn } = isObject(value) ? value : { plane: value, pendingIn: [] };
    if (!PLANE_WORDS.includes(plane) || !Array.isArray(pendingIn)) {
      throw damaged(`the plane of "${name}" is not control, data or both`);
    }
    for (const label of pendingIn) {
      const role = byLabel.get(label);
      if (!role) throw damaged(`"${name}" is pending in a role that is not locked`);
      pending.set(role, (pending.get(role) ?? new Set<string>()).add(name.toLowerCase()));
    }
    return { name, plane: plane as Mark };
  });
  const date = typeof catalog === 'string' ? catalog : 'unknown';
  const info = { source: file, date, complete: true };
  return { roles, pending, operations: new Catalog(tableOf(entries), info) };
}

function labelOf({ name, file }: LockedRole): string {
  return `${name} (${file})`;
}

function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const conflict = /^<{7}/m.exec(text);
    const line = lineAt({ path: file, text, encoding: UTF8 }, conflict?.index ?? faultIn(text));
    const cause = conflict ? 'has a merge conflict' : 'is cut short or is not JSON';
    throw new UserError(`${file}:${line}: the lock file ${cause}; ${REMEDY}`);
  }
}

/** `JSON.parse` does not always say where it failed. */
function faultIn(text: string): number {
  const errors: ParseError[] = [];
  try {
    parse(text, errors, { disallowComments: true });
  } catch {
    // Nested too deeply to be followed. Any earlier fault has been noted.
  }
  return errors[0]?.offset ?? 0;
}

function isLockedRole(role: unknown): role is LockedRole {
  const isList = ([key, list]: [string, unknown]): boolean =>
    LISTS.some((name) => name === key) &&
    Array.isArray(list) &&
    list.every((item) => typeof item === 'string');
  return (
    isObject(role) &&
    typeof role.name === 'string' &&
    typeof role.file === 'string' &&
    Array.isArray(role.wildcards) &&
    role.wildcards.every((block) => isObject(block) && Object.entries(block).every(isList))
  );
}
