// Moves the pin to another commit of the record, if what is there passes the checks below.
// Usage: tsx scripts/move-pin.ts COMMIT DATE [PIN_FILE]. Prints what changed, in Markdown.

import { isNamedSensitive } from '../src/analysis/sensitive.js';
import type { BuiltInRole } from '../src/built-in/built-in-roles.js';
import { CORE_ROLES } from '../src/built-in/core-roles.js';
import { Catalog, type Ids, PLANES } from '../src/catalog/catalog.js';
import {
  blobId,
  download,
  downloadBuiltInRoles,
  downloadCatalog,
  listingUrl,
  wholeBuiltInListing,
  wholeListing,
} from '../src/catalog/download.js';
import type { Pin } from '../src/catalog/pin.js';
import { note } from '../src/cli/terminal.js';
import { readText, writeAtomically } from '../src/disk/files.js';
import { installedPath } from '../src/disk/installation.js';
import { explained, UserError } from '../src/wording/user-error.js';
import { counted, inProse, numeral } from '../src/wording/words.js';

/** The share of the pinned operations that may vanish or change plane. The listing flickers. */
const MOST_LOST = 0.05;

async function movePin(commit: string, date: string, file: string): Promise<string> {
  if (!/^[0-9a-f]{40}$/.test(commit) || !/^\d{4}-\d\d-\d\d$/.test(date)) {
    throw new UserError('usage: move-pin.ts COMMIT YYYY-MM-DD [PIN_FILE]');
  }
  const pin: Pin = JSON.parse(readText(file));
  if (date < pin.date) throw new UserError(`${date} is before the pin's date, ${pin.date}`);
  const url = listingUrl(pin, commit);
  const bytes = await download(url);
  const blob = blobId(bytes);
  const rolesUrl = listingUrl(pin, commit, pin.builtInRoles);
  const rolesBytes = await download(rolesUrl);
  const builtInRoles = { ...pin.builtInRoles, blob: blobId(rolesBytes) };
  if (blob === pin.blob && builtInRoles.blob === pin.builtInRoles.blob) {
    return 'The pin is up to date.';
  }

  const pinned = await downloadCatalog('pinned', pin, note);
  const newest = new Catalog(await wholeListing(bytes, url, note), { ...pinned.info, date });
  check(pinned, newest);
  const { roles } = wholeBuiltInListing(rolesBytes, rolesUrl);
  checkRoles((await downloadBuiltInRoles('pinned', pin)).listing.roles, roles);
  const moved = { ...pin, commit, blob, date, builtInRoles };
  writeAtomically(file, `${JSON.stringify(moved, null, 2)}\n`);
  const [added, lost] = [lacking(pinned, newest), lacking(newest, pinned)];
  return (
    `The listing of ${date} has ${counted(newest.names.length, 'operation')}: ` +
    `${numeral(added.length)} added and ${numeral(lost.length)} gone since ${pin.date}. ` +
    `There are ${counted(roles.length, 'built-in role')}.`
  );
}

/** A listing that has lost operations makes wildcards look narrower than they are. */
function check(pinned: Catalog, newest: Catalog): void {
  for (const plane of PLANES) {
    const before = [...pinned.keys.keys()].filter((id) => pinned.markOf(id) === plane);
    const lost = before.filter((id) => {
      const now = newest.find(pinned.keys[id]);
      return now < 0 || ![plane, 'both'].includes(newest.markOf(now));
    });
    if (lost.length > before.length * MOST_LOST) {
      const share = `${numeral(lost.length)} of ${numeral(before.length)}`;
      throw new UserError(`the listing has lost ${share} ${plane}-plane operations`);
    }
  }
  // A family has hundreds of members, and some of them retire every month.
  const sensitive = pinned.namesOf(lacking(newest, pinned)).filter(isNamedSensitive);
  if (sensitive.length > 0) {
    throw new UserError(`the listing has lost sensitive operations: ${inProse(sensitive)}`);
  }
}

function checkRoles(pinned: readonly BuiltInRole[], newest: readonly BuiltInRole[]): void {
  const byId = new Map(newest.map((role) => [role.id, role]));
  const lost = pinned.filter(({ id }) => !byId.has(id)).length;
  if (lost > pinned.length * MOST_LOST) {
    throw new UserError(`the listing has lost ${lost} of ${numeral(pinned.length)} built-in roles`);
  }
  const changed = CORE_ROLES.all().filter(
    (core) => contentOf(core) !== contentOf(byId.get(core.id)),
  );
  if (changed.length > 0) {
    const names = inProse(changed.map(({ name }) => name));
    throw new UserError(`Azure has changed ${names}: bring src/built-in/core-roles.ts up to date`);
  }
}

function contentOf(role: BuiltInRole | undefined): string {
  const entries = role?.blocks.flatMap((block) => Object.entries(block)) ?? [];
  const lines = entries.flatMap(([key, items]) => [items].flat().map((item) => `${key} ${item}`));
  return lines
    .map((line) => line.toLowerCase())
    .sort()
    .join();
}

/** The operations of `other` that `catalog` lacks. */
function lacking(catalog: Catalog, other: Catalog): Ids {
  return [...other.keys.keys()].filter((id) => catalog.find(other.keys[id]) < 0);
}

const [commit = '', date = '', file = installedPath('catalog/pin.json')] = process.argv.slice(2);
try {
  console.log(await movePin(commit, date, file));
} catch (error) {
  for (const line of explained(error)) console.error(`error: ${line}`);
  process.exitCode = 1;
}
