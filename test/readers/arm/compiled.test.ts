import { describe, expect, it } from 'vitest';
import { assignmentsIn } from '../../../src/assignments/from-resources.js';
import { OWNER, READER } from '../../../src/built-in/core-roles.js';
import { armParameters, armRole, armTemplate, read } from './reading.js';

const OTHER = '11111111-2222-3333-4444-555555555555';
const idOf = (guid) =>
  `subscriptionResourceId('Microsoft.Authorization/roleDefinitions', '${guid}')`;

const source = (...roles) =>
  `param who string\n${roles
    .map(
      (role, i) => `resource grant${i} 'Microsoft.Authorization/roleAssignments@2022-04-01' = {
  properties: { roleDefinitionId: ${idOf(role)}, principalId: who }
}`,
    )
    .join('\n')}`;

const grant = (role, principalId = "[parameters('who')]") => ({
  type: 'Microsoft.Authorization/roleAssignments',
  properties: { roleDefinitionId: `[${idOf(role)}]`, principalId },
});

async function filesWithAssignments(files, checked = undefined) {
  const { resources } = await read(files, checked);
  return [...new Set(assignmentsIn(resources).map(({ span }) => span.source.path))];
}

describe.each([
  ['small', 0],
  ['large', 60_000],
])('a %s template beside its Bicep', (_, padding) => {
  const compiled = (resources, name = 'bicep') =>
    armTemplate(resources, {
      metadata: { _generator: { name } },
      parameters: { who: { type: 'string' } },
      variables: { padding: 'x'.repeat(padding) },
    });
  const bicep = { 'main.bicep': source(READER.id, OWNER.id) };
  const faithful = [grant(READER.id), grant(OWNER.id)];
  const both = ['main.bicep', 'main.json'];

  it('adds nothing where it says the same, also with a parameter file for both', async () => {
    const files = { ...bicep, 'main.json': compiled(faithful) };
    expect(await filesWithAssignments(files)).toEqual(['main.bicep']);
    const parameters = { 'main.parameters.json': armParameters({ who: 'p' }) };
    expect(await filesWithAssignments({ ...files, ...parameters })).toEqual(['main.bicep']);
  });

  it.each([
    ['another role', [grant(OTHER), grant(OWNER.id)]],
    ['a privileged role once more', [grant(OWNER.id), grant(OWNER.id)]],
    ['another principal', [grant(READER.id, OTHER), grant(OWNER.id)]],
  ])('is read where it has %s', async (_, resources) => {
    expect(await filesWithAssignments({ ...bicep, 'main.json': compiled(resources) })).toEqual(
      both,
    );
  });

  it('is read if Bicep did not make it, is not checked, or deploys it', async () => {
    const files = { ...bicep, 'main.json': compiled(faithful) };
    expect(await filesWithAssignments({ ...files, 'main.json': compiled(faithful, 'me') })).toEqual(
      both,
    );
    expect(await filesWithAssignments(files, ['main.json'])).toEqual(['main.json']);
    expect(
      await filesWithAssignments({ ...files, 'top.bicep': "module m 'main.json' = {}" }),
    ).toEqual(both);
  });

  it('is read for a role that it defines', async () => {
    const files = { ...bicep, 'main.json': compiled([...faithful, armRole({ actions: ['*'] })]) };
    expect((await read(files)).roles).toHaveLength(1);
  });
});
