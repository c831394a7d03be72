// `npm run data` downloads the pinned operations and built-in roles, for tests and benchmarks.
import { relative } from 'node:path';
import { downloadBuiltInRoles, downloadCatalog } from '../src/catalog/download.js';
import { entriesOf } from '../src/catalog/entry.js';
import { readPin } from '../src/catalog/pin.js';
import { note } from '../src/cli/terminal.js';
import { writeAtomically } from '../src/disk/files.js';
import { explained } from '../src/wording/user-error.js';
import { DOWNLOADED } from './data-files.js';

function save(path: string, text: string): void {
  writeAtomically(path, text);
  console.log(`wrote ${relative('.', path)}`);
}

try {
  const pin = readPin();
  const entries = entriesOf(await downloadCatalog('pinned', pin, note));
  const rows = entries.map(({ name, plane }) => `${name}\t${plane}\n`);
  save(DOWNLOADED.operations, `operation\tplane\n${rows.join('')}`);
  save(DOWNLOADED.builtInRoles, (await downloadBuiltInRoles('pinned', pin)).text);
} catch (error) {
  for (const line of explained(error)) console.error(`error: ${line}`);
  process.exitCode = 1;
}
