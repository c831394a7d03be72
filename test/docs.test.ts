import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { validateAction, validateWorkflow } from '@action-validator/core';
import { expect, it } from 'vitest';
import { commandsPage } from '../scripts/commands-page.js';
import { SHARED } from '../scripts/data-files.js';
import { REPORTS } from '../src/report/formats.js';
import { rulesPage } from '../src/report/rule-page.js';
import { LIMITS } from '../src/values/limits.js';
import { overreach } from './support/cli.js';
import { hasShared } from './support/shared.js';

const read = (path) => readFileSync(path, 'utf8');
const under = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((path) => path.endsWith(ending))
    .map((path) => join(folder, path));
const PAGES = ['README.md', 'CONTRIBUTING.md', 'SECURITY.md', ...under('docs', '.md')];

const SESSIONS = PAGES.flatMap((page) =>
  [
    ...read(page).matchAll(/(<!-- On a complete catalog. -->\n\n)?```console\n([\s\S]*?)```/g),
  ].flatMap(([, complete, session]) =>
    [...session.matchAll(/^\$ overreach (.*)\n((?:(?!\$ ).*\n)*)/gm)].map(([, command, shown]) => ({
      page,
      command,
      shown,
      complete,
    })),
  ),
);

it.for(SESSIONS)('shows in $page what $command prints', ({ command, shown, complete }, test) => {
  test.skip(Boolean(complete) && !hasShared);
  const data = ['--catalog', SHARED.operations, '--built-in-roles', SHARED.builtInRoles];
  const { stdout } = overreach([...command.split(' '), ...(complete ? data : [])]);
  const parts = shown.split(/^…\n/m).map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  expect(stdout).toMatch(new RegExp(`^${parts.join('(?:.*\\n)+')}$`));
});

it('shows no command in a console block that goes unchecked', () => {
  const prompts = PAGES.flatMap((page) => read(page).match(/^\$ /gm) ?? []);
  expect(SESSIONS).toHaveLength(prompts.length);
  expect(SESSIONS.map(({ page }) => page)).toContain('README.md');
});

it("lists every page in the README's table", () => {
  const [, table] = read('README.md').split('## Documentation');
  const unlisted = PAGES.filter((page) => !table.includes(`(${page.replaceAll('\\', '/')})`));
  expect(unlisted).toEqual(['README.md']);
});

it('has a row for each input, output and report, and names each key of the config', () => {
  const { inputs, outputs, config } = JSON.parse(read('test/fixtures/surface.json'));
  const missing = (names, text) => names.filter((name) => !text.includes(`\`${name}\``));
  const firstCells = (page) =>
    read(page)
      .match(/^\|[^|]*/gm)
      .join();
  const names = [...inputs.map((input) => input.split(' ')[0]), ...outputs];
  expect(missing(names, firstCells('docs/action.md'))).toEqual([]);
  expect(missing(Object.keys(REPORTS), firstCells('docs/cli.md'))).toEqual([]);
  const keysOf = (paths) => paths.map((path) => path.split('.').at(-1));
  const ofWaivers = config.filter((path) => path.startsWith('.allow.'));
  const others = config.filter((path) => !ofWaivers.includes(path));
  expect(missing(keysOf(ofWaivers), firstCells('docs/waivers.md'))).toEqual([]);
  expect(missing(keysOf(others), read('docs/config.md'))).toEqual([]);
});

it('never installs from npm, where the name is not ours', () => {
  const files = [...PAGES, ...under('examples', '.yml')];
  const installs = /\b(npx|npm (i|install|exec))\b.* (azure-rbac-)?overreach\b/;
  expect(files.filter((file) => installs.test(read(file)))).toEqual([]);
});

it('has the commands page that `npm run docs` writes', async () => {
  expect(read('docs/commands.md')).toBe(await commandsPage());
});

it('has the rules page that `npm run docs` writes', () => {
  expect(read('docs/rules.md')).toBe(rulesPage());
});

it('states every limit, each before a comment with its name', () => {
  const UNITS = { MiB: 2 ** 20, s: 1000 };
  const figures = read('docs/limits.md').matchAll(/(\d[\d,]*)(?: (\w+))?<!-- (\w+) -->/g);
  const stated = [...figures].map(
    ([, digits, unit, name]) => `${name} ${digits.replaceAll(',', '') * (UNITS[unit] ?? 1)}`,
  );
  expect(new Set(stated)).toEqual(new Set(Object.entries(LIMITS).map((pair) => pair.join(' '))));
});

it('links only to files and headings that exist', () => {
  const anchorsIn = (path) =>
    [...read(path).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]+))?\)/g)]
      .filter(([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        return !existsSync(target) || (anchor && !anchorsIn(target).includes(anchor));
      })
      .map(([link]) => `${page} ${link}`),
  );
  expect(broken).toEqual([]);
});

it('names only files that exist, on the pages about the code', () => {
  const pages = ['CONTRIBUTING.md', 'docs/architecture.md', 'docs/maintaining.md'];
  const paths = pages.flatMap((page) => read(page).match(/(?<=`)[a-z-]+\/[a-z./-]*(?=`)/g));
  const isGone = (path) => !existsSync(path) && !existsSync(join('src', path));
  expect(paths.filter(isGone).filter((path) => !/^(build\/|register\/action)/.test(path))).toEqual(
    [],
  );
});

it('has workflows that GitHub takes, in the examples and the docs too', () => {
  const files = [...under('.github/workflows', '.yml'), ...under('examples/workflows', '.yml')];
  const snippets = PAGES.flatMap((page) => read(page).split(/^```(?:yaml)?$/m)).filter((text) =>
    /^jobs:/m.test(text),
  );
  expect(snippets.length).toBeGreaterThan(1);
  const workflows = [...files.map(read), ...snippets];
  expect(workflows.flatMap((text) => validateWorkflow(text).errors)).toEqual([]);
});

it('has an action.yml that GitHub takes', () => {
  // The validator's schema is older than this runtime.
  expect(validateAction(read('action.yml').replace('node24', 'node20')).errors).toEqual([]);
});
