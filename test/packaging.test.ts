import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { ROOT } from './support/cli.js';
import { folder, write } from './support/folder.js';

const PROGRAM = `
import { type Report, diameter, expand, lint, loadCatalog } from 'azure-rbac-overreach';

const catalog = await loadCatalog('bundled');
const report: Report = await lint({ paths: ['roles/json'], catalog });
const { operations } = expand('Microsoft.Net*ps/delete', { catalog });
// @ts-expect-error: the types are real, not \`any\`
report.summary.nonsense;
console.log(report.summary.errors, diameter(operations).diameter);
`;

/** Offline and with an empty cache, so that the package must hold all that it needs. */
function runIn(cwd, program, ...args) {
  const env = {
    PATH: process.env.PATH,
    HOME: folder(),
    npm_config_offline: 'true',
    npm_config_audit: 'false',
    npm_config_update_notifier: 'false',
  };
  return execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
}

function packed() {
  const into = folder();
  const name = runIn(ROOT, 'npm', 'pack', '--silent', '--pack-destination', into).trim();
  return join(into, name);
}

function cloned() {
  const repository = folder();
  for (const path of [
    'package.json',
    'package-lock.json',
    '.gitignore',
    '.gitattributes',
    'dist',
    'catalog',
    'rules',
    'LICENSE',
  ]) {
    cpSync(join(ROOT, path), join(repository, path), { recursive: true });
  }
  const git = (...args) =>
    runIn(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args);
  git('init', '-q');
  git('add', '.');
  git('commit', '-qm', 'Release');
  return `git+${pathToFileURL(repository)}`;
}

it.each([
  ['npm pack', packed],
  ['a git URL', cloned],
])('installs from %s, lints every format, and imports with its types', (_, make) => {
  const cwd = folder({ 'package.json': { type: 'module' } });
  runIn(cwd, 'npm', 'install', make());
  cpSync(join(ROOT, 'test/formats/fixtures'), join(cwd, 'roles'), { recursive: true });

  const command = join(cwd, 'node_modules/.bin/overreach');
  const { findings } = JSON.parse(runIn(cwd, command, 'roles', '-f', 'json', '--fail-on', 'never'));
  const wide = findings.filter(({ rule }) => rule === 'wildcard-overreach');
  expect(wide.map(({ file }) => file.split('/')[1]).sort()).toEqual(
    readdirSync(join(cwd, 'roles')).sort(),
  );
  runIn(cwd, command, 'explore', '--output', 'explorer.html');
  expect(existsSync(join(cwd, 'explorer.html'))).toBe(true);

  write(cwd, { 'program.ts': PROGRAM });
  runIn(
    cwd,
    join(ROOT, 'node_modules/.bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    'program.ts',
  );
  expect(runIn(cwd, process.execPath, 'program.js')).toBe('2 1\n');
});

it('ships the licence of each bundled dependency', () => {
  const licences = readFileSync(join(ROOT, 'dist/licenses.txt'), 'utf8').split('\n');
  const bundled = [
    '@actions/core',
    '@actions/github',
    '@octokit/core',
    'commander',
    'csv-parse',
    'ignore',
    'jsonc-parser',
    'minimatch',
    'undici',
    'web-tree-sitter',
    'yaml',
  ];
  expect(bundled.filter((name) => !licences.includes(name))).toEqual([]);
});
