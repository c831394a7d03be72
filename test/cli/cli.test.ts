import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { COMMANDS } from '../../src/cli/commands.js';
import { CLI, overreach } from '../support/cli.js';
import { folder, role } from '../support/folder.js';

const WIDE = 'Microsoft.Net*ps/delete';
const withRole = (...args) => ({ cwd: folder({ 'role.json': role(...args) }) });

describe('lint', () => {
  it('is the default, and fails on the line of a wildcard that crosses providers', () => {
    const { status, stdout, stderr } = overreach([], withRole([WIDE]));
    expect(status).toBe(1);
    expect(stdout).toContain(
      `role.json:5:6 error wildcard-overreach\n   5 |     "${WIDE}"\n     |      ${'^'.repeat(23)}\n`,
    );
    expect(stderr).toMatch(/^note: using the bundled catalog.*\n$/);
  });

  it.each([
    ['Microsoft.Support/*', [], 0],
    ['Microsoft.Support/*', ['--fail-on', 'warning'], 1],
    ['Microsoft.Support/*', ['--fail-diameter', '2'], 1],
    ['*', ['--fail-on', 'never'], 0],
  ])('exits for %s with %j as %i', (pattern, flags, status) => {
    expect(overreach(flags, withRole([pattern])).status).toBe(status);
  });

  it('says plainly that there is no role', () => {
    expect(overreach([], { cwd: folder() })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('No Azure role definitions'),
    });
  });

  it('reads standard input and writes a file', () => {
    const cwd = folder();
    const { stdout } = overreach(['-', '-f', 'json', '-o', 'out/r.json'], {
      cwd,
      input: JSON.stringify(role([WIDE])),
    });
    expect(stdout).toBe('');
    expect(JSON.parse(readFileSync(join(cwd, 'out/r.json'), 'utf8')).findings).toMatchObject([
      { file: '<stdin>', pattern: WIDE },
    ]);
  });

  it('prints workflow commands, worst first', () => {
    const lines = overreach(['-f', 'github'], withRole(['Microsoft.Support/*', WIDE])).stdout.split(
      '\n',
    );
    expect(lines[0]).toContain(
      '::error title=wildcard-overreach,file=role.json,line=6,endLine=6,col=6,endColumn=29::',
    );
    expect(lines[1]).toMatch(/^::warning /);
  });

  it('uses colour only where it is wanted', () => {
    const colored = (env) => overreach([], { ...withRole([WIDE]), env }).stdout.includes('\x1b[');
    expect([{}, { FORCE_COLOR: '1' }, { FORCE_COLOR: '1', NO_COLOR: '1' }].map(colored)).toEqual([
      false,
      true,
      false,
    ]);
  });

  it.each(['text', 'json', 'github', 'markdown', 'sarif'])(
    'keeps hostile text inert as %s',
    (format) => {
      const hostile = '\n::add-mask::x\r##[error]y ##vso[task.complete]\x1b[2J\u202e';
      const cwd = folder({
        [`::stop-commands::${hostile}.json`]: role([`*${hostile}`, '*'], { Name: hostile }),
      });
      const { status, stdout } = overreach(['-f', format], { cwd });
      expect(status).toBe(1);
      expect(stdout).not.toMatch(/^\s*::(?!error |warning |notice )|##(vso)?\[|[\r\u202e]/m);
      expect(stdout).not.toContain('\x1b');
    },
  );

  it('keeps its verdict when the reader closes the pipe', () => {
    const cwd = folder({ 'roles.json': Array.from({ length: 2000 }, () => role([WIDE])) });
    const script =
      '"$0" "$1" --catalog bundled 2>err | head -c 1; echo " ${PIPESTATUS[0]}"; cat err';
    expect(
      execFileSync('bash', ['-c', script, process.execPath, CLI], { cwd, encoding: 'utf8' }),
    ).toBe('r 1\n');
  });
});

it.each([
  [['missing.json'], {}, 'cannot read missing.json: no such file or folder'],
  [['--config', 'none.yml'], {}, 'cannot read the config none.yml'],
  [[], { '.overreach.yml': 'extend: strict' }, '.overreach.yml:1:1: unknown key "extend"'],
  [['--catalog', 'none.txt'], {}, 'no catalog at none.txt'],
  [['--catalog', 'pinned'], {}, 'cannot download'],
  [['--format', 'xml'], {}, 'Allowed choices are text, json'],
  [['--fail-diameter', 'x'], {}, 'whole number'],
  [['expnad', '*'], {}, 'did you mean "expand"?'],
  [['expand', 'a/*/b/*'], {}, 'has 2 wildcards'],
  [['distance', 'a/*', 'b'], {}, 'is a wildcard'],
  [['rules', 'wrong-plain'], {}, 'did you mean "wrong-plane"?'],
])('exits with 2 and a plain message for %j', (args, files, message) => {
  const { status, stdout, stderr } = overreach(args, { cwd: folder(files) });
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/\bat .*:\d+:\d+|has a fault/);
});

describe('the other commands', () => {
  const DISK = 'Microsoft.Compute/disks';

  it('expands lists less their exclusions', () => {
    const args = ['expand', `${DISK}/read,${DISK}/*ite`, `${DISK}/delete`, '--not', '*/delete'];
    expect(overreach(args).stdout).toBe(`${DISK}/read\n${DISK}/write\n`);
    expect(overreach([...args, '-f', 'tree']).stdout).toBe(
      'Microsoft.Compute (2)\n  disks (2)\n    read\n    write\n',
    );
    expect(JSON.parse(overreach([...args, '-f', 'json']).stdout)).toEqual({
      operations: [`${DISK}/read`, `${DISK}/write`],
      providers: ['Microsoft.Compute'],
      diameter: 3,
      witness: [`${DISK}/read`, `${DISK}/write`],
    });
  });

  it('points to the other plane', () => {
    expect(overreach(['expand', '*/getSecret/action']).stderr).toContain('add --data');
  });

  it('measures a distance', () => {
    expect(overreach(['distance', `${DISK}/read`, 'microsoft.compute/images/read']).stdout).toBe(
      '2\n',
    );
  });

  it('lists and explains rules', () => {
    expect(overreach(['rules']).stdout).toMatch(/^wildcard-overreach +error /);
    expect(overreach(['rules', 'wrong-plane']).stdout).toContain('// Flagged');
  });

  it.each(Object.keys(COMMANDS))('gives an example in the help of %s', (name) => {
    expect(overreach([name, '--help'])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/Examples?:\n.*overreach /),
    });
  });
});
