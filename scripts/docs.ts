// `npm run docs` writes all that follows from the rules and the commands, so that none of it can differ.
import { readFileSync, writeFileSync } from 'node:fs';
import { rulesPage } from '../src/report/rule-page.js';
import { RULES } from '../src/rules/rules.js';
import { commandsPage } from './commands-page.js';

/** Changes the list of strings that follows `opening` in a JSON file, and keeps the layout. */
function editList(file: string, opening: RegExp, edit: (items: string[]) => string[]): void {
  const text = readFileSync(file, 'utf8');
  const list = new RegExp(`(?<=${opening.source})\\[(\\s+)[^\\]]*?(\\s+)\\]`);
  if (!list.test(text)) throw new Error(`${file} has no list after ${opening}`);
  const edited = text.replace(list, (written, indent, closing) => {
    const items = edit(JSON.parse(written)).map((item) => indent + JSON.stringify(item));
    return `[${items.join(',')}${closing}]`;
  });
  writeFileSync(file, edited);
}

const ids = RULES.map(({ id }) => id);
writeFileSync('docs/rules.md', rulesPage());
writeFileSync('docs/commands.md', await commandsPage());
editList('rules/config.schema.json', /"rule": \{\s+"enum": /, () => ids);
// A pinned id stays, so that removing its rule fails the test of the public surface.
editList('test/fixtures/surface.json', /"rules": /, (pinned) => [...new Set([...ids, ...pinned])]);
