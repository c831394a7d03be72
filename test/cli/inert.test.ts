import { expect, it } from 'vitest';
import { liveTextIn } from '../../scripts/fuzz/outputs.js';
import { overreach } from '../support/cli.js';
import { folder } from '../support/folder.js';

const HOSTILE = JSON.stringify('\n::error::planted ##[error] ##vso[task.complete] \x1b[2J');
const DIRECTORY = ' ::error::planted ##[error]\x1b[2J';

const terraform = (more) => `
resource "azurerm_role_definition" "a" {
  name = ${HOSTILE}
  permissions {
    actions = ["Microsoft.Authorization/roleAssignments/write"${more}]
  }
}
resource "azurerm_role_assignment" "a" {
  role_definition_id = azurerm_role_definition.a.id
  principal_id       = ${HOSTILE}
  scope              = ${HOSTILE}
}
module "a" {
  source = ${HOSTILE}
}
`;

const cwd = () =>
  folder({
    [`after/${DIRECTORY}/main.tf`]: terraform(', "Microsoft.Compute/disks/read"'),
    [`before/${DIRECTORY}/main.tf`]: terraform(''),
  });

it.skipIf(process.platform === 'win32').each([
  ['lint', '.'],
  ['lint', '.', '--format', 'junit'],
  ['diff', '../before', '.'],
  ['diff', '../before', '.', '--format', 'markdown'],
  ['who-can', 'Microsoft.Compute/disks/read'],
  ['needs', '.'],
  ['needs', '.', '--role', '.'],
  ['needs', '.', '--format', 'terraform'],
  ['suggest', '.'],
])('keeps names and paths as text in %s %s %s %s', (...args) => {
  const { stdout, stderr } = overreach([...args, '--catalog', 'bundled'], {
    cwd: `${cwd()}/after`,
  });
  expect(stdout).not.toBe('');
  expect(stdout + stderr).toContain('planted');
  expect(liveTextIn(stdout + stderr)).toBeUndefined();
});
