// Moves the pin to another commit of the record, if the listing there passes the checks below.
// Usage: tsx scripts/move-pin.ts COMMIT DATE [PIN_FILE]. Prints what changed, in Markdown.
import { sensitiveIn } from '../src/analysis/sensitive.js';
import { Catalog, type Ids, PLANES } from '../src/catalog/catalog.js';
import {
  blobId,
  download,
  downloadCatalog,
  listingUrl,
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
  if (blob === pin.blob) return 'The pin is up to date.';

  const pinned = await downloadCatalog('pinned', pin, note);
  const newest = new Catalog(await wholeListing(bytes, url, note), { ...pinned.info, date });
  check(pinned, newest);
  writeAtomically(file, `${JSON.stringify({ ...pin, commit, blob, date }, null, 2)}\n`);
  const [added, lost] = [lacking(pinned, newest), lacking(newest, pinned)];
  return (
    `The listing of ${date} has ${counted(newest.names.length, 'operation')}: ` +
    `${numeral(added.length)} added and ${numeral(lost.length)} gone since ${pin.date}.`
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
  const sensitive = sensitiveIn(pinned, lacking(newest, pinned)).map(({ name }) => name);
  if (sensitive.length > 0) {
    throw new UserError(`the listing has lost sensitive operations: ${inProse(sensitive)}`);
  }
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
