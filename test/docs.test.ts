import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { validateAction, validateWorkflow } from '@action-validator/core';
import { expect, it } from 'vitest';
import { rulesPage } from '../src/report/rule-page.js';
import { LIMITS } from '../src/values/limits.js';
import { overreach } from './support/cli.js';

const read = (path) => readFileSync(path, 'utf8');
const under = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((path) => path.endsWith(ending))
    .map((path) => join(folder, path));
const PAGES = ['README.md', 'CONTRIBUTING.md', 'SECURITY.md', ...under('docs', '.md')];

it("shows in the README what the README's command prints", () => {
  const [, command, output] = /```console\n\$ node dist\/cli.js (.*)\n([\s\S]*?)```/.exec(
    read('README.md'),
  );
  expect(overreach(command.split(' '))).toMatchObject({ status: 1, stdout: output });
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
