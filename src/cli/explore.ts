import type { Command } from 'commander';
import { cachePath } from '../catalog/cache.js';
import { formatCatalog } from '../catalog/format.js';
import { htmlPage } from '../report/html-page.js';
import { catalogLine } from '../report/wording.js';
import { openInBrowser } from './browser.js';
import { catalogFor, command } from './options.js';
import { emit, note } from './terminal.js';

interface Options {
  catalog?: string;
  output?: string;
}

export function addExplore(program: Command): void {
  command(program, 'explore', 'try patterns and roles in a browser, offline', [
    'explore',
    'explore --catalog pinned --output site/index.html',
  ])
    .option('-o, --output <file>', 'write the page to a file, and do not open it')
    .action(run);
}

async function run(options: Options): Promise<void> {
  const catalog = await catalogFor(options);
  const page = htmlPage({
    script: 'explorer',
    title: 'Azure wildcard explorer · Overreach',
    withoutScript: 'The explorer needs JavaScript.',
    data: formatCatalog(catalog, catalog.info),
  });
  const path = options.output ?? cachePath('explorer.html');
  emit(page, path);
  if (path !== '-') note(`wrote ${path}. ${catalogLine(catalog)}`);
  if (options.output === undefined && !(await openInBrowser(path))) {
    note('no browser could be opened; open that file in one');
  }
}
