import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { overreach } from '../support/cli.js';
import { folder, role } from '../support/folder.js';
import { commit, repository } from '../support/git.js';
import { lintFiles } from '../support/lint.js';

const IP = 'Microsoft.Network/publicIPAddresses';
const ADDRESS = 'resource "azurerm_public_ip" "a" {}\n';
const DISK = 'resource "azurerm_managed_disk" "b" {}\n';
const needs = (cwd, ...args) => overreach(['needs', ...args, '--catalog', 'bundled'], { cwd });

describe('overreach needs', () => {
  it('gives each operation with its resource and line, and says to try the role', () => {
    const cwd = folder({ 'main.tf': `\n${ADDRESS}resource "azurerm_kiln" "b" {}` });
    const { status, stdout } = needs(cwd, '.');
    expect(status).toBe(0);
    expect(stdout).toContain(`${IP}/write\n  main.tf:2 azurerm_public_ip.a: Terraform manages it`);
    expect(stdout).toMatch(/Not covered:\n {2}main.tf:3 azurerm_kiln.b.*try the role/s);
    const json = JSON.parse(needs(cwd, '.', '-f', 'json').stdout);
    expect(json.operations[0]).toMatchObject({
      name: `${IP}/delete`,
      plane: 'control',
      because: [{ file: 'main.tf', line: 2, resource: 'azurerm_public_ip.a' }],
    });
    expect(json.uncovered).toMatchObject([{ line: 3 }]);
  });

  it.each([
    ['role', 'role.json'],
    ['terraform', 'role.tf'],
    ['bicep', 'role.bicep'],
  ])('writes a %s that then lacks nothing and grants nothing more', (format, file) => {
    const cwd = folder({ 'infra/main.tf': ADDRESS });
    expect(needs(cwd, 'infra', '-f', format, '-o', file).status).toBe(0);
    const { roles } = JSON.parse(needs(cwd, 'infra', '--role', file, '-f', 'json').stdout);
    expect(roles).toMatchObject([{ name: 'Deployer', lacks: [], excess: [] }]);
  });

  it('shows what a role lacks, and what it grants for nothing', () => {
    const granted = role([`${IP}/read`, `${IP}/write`, 'Microsoft.Web/sites/delete']);
    const { stdout } = needs(
      folder({ 'main.tf': ADDRESS, 'r.json': granted }),
      'main.tf',
      '--role',
      'r.json',
    );
    expect(stdout).toContain(`lacks 1 operation:\n    ${IP}/delete\n`);
    expect(stdout).toContain('for nothing:\n    Microsoft.Web/sites/delete\n');
  });

  it('refuses files that declare nothing, and to write over one that it reads', () => {
    const cwd = folder({ 'main.tf': ADDRESS, 'other/a.json': '{}' });
    expect(needs(cwd, 'other').status).toBe(2);
    expect(needs(cwd, '.', '-o', 'main.tf').status).toBe(2);
    expect(readFileSync(join(cwd, 'main.tf'), 'utf8')).toBe(ADDRESS);
  });
});

describe('missing-operation', () => {
  const FILES = {
    '.overreach.yml': 'deploys: [{ role: deployer, paths: infra }]',
    'role.json': role([`${IP}/*`], { Name: 'Deployer' }),
    'elsewhere/main.tf': DISK,
  };
  const missing = async (files, options) =>
    (await lintFiles({ ...FILES, ...files }, options)).findings.filter(
      ({ rule }) => rule === 'missing-operation',
    );

  it('marks the resource that the role cannot create, and one that is not covered', async () => {
    const text = `${ADDRESS}${DISK}resource "azurerm_kiln" "c" {}`;
    expect(await missing({ 'infra/main.tf': text })).toMatchObject([
      {
        severity: 'warning',
        file: 'infra/main.tf',
        line: 2,
        message: expect.stringContaining('disks/write'),
      },
      { severity: 'notice', line: 3 },
    ]);
  });

  it('takes a built-in role, and an inline waiver', async () => {
    const assignment = 'resource "azurerm_role_assignment" "a" {}\n';
    const waived = `# overreach-ignore: missing-operation -- by hand\n${assignment.replace('"a"', '"b"')}`;
    const config = 'deploys: [{ role: Contributor, paths: infra }]';
    const findings = await missing({
      '.overreach.yml': config,
      'infra/main.tf': DISK + assignment + waived,
    });
    expect(findings).toMatchObject([{ line: 2 }]);
  });

  it.each([
    ['deployor', 'infra', 'no role named "deployor"'],
    ['deployer', 'infar', 'no Azure resource'],
  ])('does not pass in silence for the role %s and the paths %s', async (name, paths, says) => {
    const config = `deploys: [{ role: ${name}, paths: ${paths} }]`;
    expect(await missing({ '.overreach.yml': config, 'infra/main.tf': ADDRESS })).toMatchObject([
      { file: '.overreach.yml', message: expect.stringContaining(says) },
    ]);
  });

  it('is new only for the resource that a change adds', () => {
    const cwd = repository(folder(), { ...FILES, 'infra/main.tf': DISK });
    commit(cwd, { 'infra/main.tf': `resource "azurerm_route_table" "c" {}\n${DISK}` });
    const { stdout } = overreach(
      ['lint', '--base', 'HEAD~', '-f', 'json', '--catalog', 'bundled'],
      { cwd },
    );
    expect(JSON.parse(stdout).findings).toMatchObject([{ rule: 'missing-operation', line: 1 }]);
  });
});
