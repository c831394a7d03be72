// Runs small programs in the real languages, with stand-ins for Azure, and holds our reading
// against the role that each one creates. An edge is one line of a file in fixtures/.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { parse } from 'jsonc-parser';
import { describe, expect, it } from 'vitest';
import { lint } from '../../../src/lint/lint.js';
import { reportOf } from '../../../src/report/json.js';
import { folder } from '../../support/folder.js';
import { complete } from '../../support/lint.js';
import { hasShared, shared } from '../../support/shared.js';
import { installed } from '../../support/tools.js';
import { readingIn } from './read.js';

const [pwsh, bash] = ['pwsh', 'bash'].map(installed);
const fixture = (name) => join(import.meta.dirname, 'fixtures', name);
const [NARROW, WIDE, EXCEPT] = ['read', '*', 'delete'].map((it) => `Microsoft.Compute/disks/${it}`);
const ROLE = { Name: 'r', AssignableScopes: ['/subscriptions/0'] };

/** Each edge alone in each frame, and then some pairs. */
function programsOf(file, frames) {
  const edges = readFileSync(fixture(file), 'utf8').trim().split('\n');
  const edge = fc.constantFrom(...edges);
  const pairs = fc.sample(fc.tuple(edge, edge, fc.constantFrom(...frames)), {
    seed: 1,
    numRuns: 60,
  });
  return [
    ...frames.flatMap((frame) => edges.map(frame)),
    ...pairs.map(([first, second, frame]) => frame(`${first}\n${second}`)),
  ];
}

/** What is wrong with our reading of the roles in one folder, of which `truth` is the real one. */
function faultsOf(roles, findings, truth) {
  const texts = (role, list, keep = () => true) =>
    role.blocks.flatMap((block) => block[list].filter(keep).map(({ text }) => text));
  const sure = (role) => texts(role, 'notActions', ({ conditional }) => !conditional);
  const warned = findings.some(({ rule }) => rule === 'unresolved-expression');
  const covers = (role) =>
    sure(role).every((text) => truth.notActions.includes(text)) &&
    (role.unresolved.length > 0
      ? warned
      : truth.actions.every((text) => texts(role, 'actions').includes(text)));
  const invented = roles
    .flatMap((role) => texts(role, 'actions'))
    .filter((text) => !/^(\*|Microsoft\.\w+\/\w+)\/(\*|\w+)$/.test(text));
  const errors = findings.filter(
    ({ rule, severity }) => severity === 'error' && /invalid|unreadable/.test(rule),
  );
  return [
    ...(roles.some(covers) ? [] : ['narrower than the real role']),
    ...invented.map((text) => `invents ${text}`),
    ...errors.map(({ message }) => message),
  ];
}

async function faultsIn(cwd, truths) {
  const { roles } = await readingIn(cwd);
  const { findings } = reportOf(await lint({ cwd, catalog: complete }));
  return Object.entries(truths).flatMap(([name, truth]) =>
    faultsOf(
      roles.filter(({ span }) => span.source.path.startsWith(`${name}/`)),
      findings.filter(({ file }) => file.startsWith(`${name}/`)),
      truth,
    ).map((fault) => ({ name, fault })),
  );
}

async function compare(main, programs, runAll) {
  const files = Object.fromEntries(programs.map((text, i) => [`${i}/${main}`, text]));
  const scratch = folder(files);
  runAll(scratch);
  const truths = {};
  for (const i of programs.keys()) {
    const path = join(scratch, `${i}/truth.out`);
    const errors = [];
    const role = existsSync(path) && parse(readFileSync(path, 'utf8'), errors);
    if (!role || errors.length > 0) continue;
    const { Actions = [], NotActions = [] } = role;
    truths[i] = { actions: Actions.filter(Boolean), notActions: NotActions };
  }
  // A few pairs leave no role behind.
  expect(Object.keys(truths).length).toBeGreaterThan(0.95 * programs.length);
  const faults = await faultsIn(folder(files), truths);
  expect(
    faults.map(
      ({ name, fault }) => `${fault}: ${programs[name].split('\n').slice(1, -1).join(' ⏎ ')}`,
    ),
  ).toEqual([]);
}

describe('a role is read at least as wide as it is, or as incomplete', { timeout: 120_000 }, () => {
  it.skipIf(!pwsh)('in PowerShell', async () => {
    const names = `$narrow = '${NARROW}'; $wide = '${WIDE}'; $except = '${EXCEPT}'`;
    const frames = [
      (edge) =>
        `${names}; $role = Get-AzRoleDefinition Reader; $role.Actions = $narrow; $role.NotActions = $except\n${edge}\nNew-AzRoleDefinition -Role $role`,
      (edge) =>
        `${names}; $role = [pscustomobject]@{ Name = 'r'; Actions = @($narrow); NotActions = @($except); AssignableScopes = @('/subscriptions/0') }\n${edge}\n$role | ConvertTo-Json | Out-File r.json; New-AzRoleDefinition -InputFile r.json`,
    ];
    await compare('main.ps1', programsOf('powershell-edges.txt', frames), (cwd) =>
      pwsh(['-NoProfile', '-File', fixture('stand-ins.ps1')], { cwd }),
    );
  });

  it.skipIf(!bash)('in bash', async () => {
    const narrow = JSON.stringify({ ...ROLE, Actions: [NARROW], NotActions: [EXCEPT] });
    // The wide role comes from outside, so that finding it written out cannot pass the test.
    const env = { WIDE: JSON.stringify({ ...ROLE, Actions: [WIDE] }) };
    const create = 'az role definition create --role-definition';
    const frames = [
      (edge) => `J='${narrow}'\n${edge}\n${create} "$J"`,
      (edge) => `J='${narrow}'\n${edge}\necho "$J" > r.json; ${create} @r.json`,
    ];
    await compare('main.sh', programsOf('shell-edges.txt', frames), (cwd) =>
      bash([fixture('stand-ins.sh')], { cwd, env }),
    );
  });

  it.skipIf(!hasShared)('in the shared programs', async () => {
    const all = JSON.parse(readFileSync(shared('programs/truth.json'), 'utf8'));
    const names = Object.keys(all).filter((name) => /^(ps|sh)-/.test(name));
    const files = names.flatMap((name) =>
      readdirSync(shared('programs', name)).map((file) => [
        `${name}/${file}`,
        readFileSync(shared('programs', name, file)),
      ]),
    );
    const truths = Object.fromEntries(names.map((name) => [name, all[name]]));
    expect(names).not.toEqual([]);
    expect(await faultsIn(folder(Object.fromEntries(files)), truths)).toEqual([]);
  });
});
