import fc from 'fast-check';
import { expect, it } from 'vitest';
import { effectiveOf } from '../../src/analysis/effective.js';
import { anchorsIn } from '../../src/github/anchors.js';
import { patchOf } from '../../src/lint/base/patch.js';
import { withFixes } from '../../src/lint/fix/offer.js';
import { lint } from '../../src/lint/lint.js';
import { commentOn } from '../../src/report/markdown/comment.js';
import { folder, role, write } from '../support/folder.js';
import { complete } from '../support/lint.js';

const SCOPE = '/subscriptions/00000000-0000-0000-0000-000000000000';
const LAYOUTS = [
  ['a.json', (list) => JSON.stringify(role(list), null, '\t')],
  ['a.json', (list) => JSON.stringify(role(list))],
  [
    'a.yml',
    (list) =>
      `Name: A\nDescription: A\nAssignableScopes: [${SCOPE}]\nActions:\n${list.map((text) => `  - ${text} # why`).join('\n')}`,
  ],
  [
    'main.tf',
    (list) =>
      `resource "azurerm_role_definition" "a" {\n  name = "A"\n  scope = "${SCOPE}"\n  permissions {\n    actions = ${JSON.stringify(list, null, 6)}\n  }\n}\n`,
  ],
  [
    'main.bicep',
    (list) =>
      `resource a 'Microsoft.Authorization/roleDefinitions@2022-04-01' = {\n  name: guid('a')\n  properties: {\n    roleName: 'A'\n    assignableScopes: ['${SCOPE}']\n    permissions: [{ actions: [\n${list.map((text) => `      '${text}'\n`).join('')}    ] }]\n  }\n}\n`,
  ],
];
const PATTERNS = [
  '*/register/action',
  'Microsoft.Net*ps/delete',
  'Microsoft.Net*Pools/write',
  'Microsoft.Compute/di*s/read',
  'Microsoft.Network/ipGroups/delete',
  'Microsoft.Compute/disks/write',
];

it("leaves a file that parses and grants the same, whichever suggestion replaces a comment's lines", async () => {
  let applied = 0;
  const property = fc.asyncProperty(
    fc.constantFrom(...LAYOUTS),
    fc.shuffledSubarray(PATTERNS, { minLength: 1 }),
    fc.constantFrom('\n', '\r\n'),
    async ([filename, layout], list, end) => {
      const lines = layout(list).split('\n');
      const cwd = folder({ [filename]: lines.join(end) });
      const before = await withFixes(await lint({ cwd, catalog: complete }));
      const anchorOf = anchorsIn([{ filename, patch: await patchOf('', lines.join(end), 3) }]);
      const names = ({ roles }) => effectiveOf(roles[0]).control.map((id) => complete.names[id]);
      for (const { first, last, suggestions } of before.findings.map(anchorOf)) {
        for (const { fix, lines: next } of Object.values(suggestions).filter(Boolean)) {
          write(cwd, {
            [filename]: lines.toSpliced(first - 1, last - first + 1, ...next).join(end),
          });
          const after = await lint({ cwd, catalog: complete });
          expect(names(after)).toEqual(names(before).filter((name) => !fix.dropped.includes(name)));
          expect(after.findings.filter(({ placed }) => !placed)).toEqual([]);
          applied++;
        }
      }
    },
  );
  await fc.assert(property, { seed: 9, numRuns: 40 });
  expect(applied).toBeGreaterThan(40);
});

it('suggests the providers that a role names in place of */read, and says what that drops', async () => {
  const text = JSON.stringify(role(['*/read', 'Microsoft.Compute/disks/write']), null, 2);
  const { findings } = await withFixes(
    await lint({ cwd: folder({ 'a.json': text }), catalog: complete }),
  );
  const anchorOf = anchorsIn([{ filename: 'a.json', patch: await patchOf('', text, 3) }]);
  const comment = commentOn(findings[0], complete, anchorOf(findings[0]).suggestions);
  expect(comment).toContain('```suggestion\n    "Microsoft.Compute/*/read",\n```');
  expect(comment).toMatch(
    /this keeps .*Microsoft.Compute.* and drops [\d,]+ operations of \d+ providers/,
  );
});
