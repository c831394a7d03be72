import fc from 'fast-check';
import { expect, it } from 'vitest';
import { script } from '../../../src/readers/script/format.js';
import { UTF8 } from '../../../src/source/encoding.js';

const ROLE = '{"Name":"S","Actions":["Microsoft.Web/*"],"AssignableScopes":["/"]}';
const PIECES = [
  ...'()[]{}\'"`\\\n ;,=+|&.#%',
  ...'$role .Actions .Add .Remove .Permissions @( @{ $( ${ $x += && ::new <# @x'.split(' '),
  ...['if', 'else', 'foreach', 'in', 'function', 'param', 'return', 'jq', '-f'].map(
    (it) => ` ${it} `,
  ),
  ...['<<EOF\n', '\nEOF\n', '@"\n', '\n"@', "'Microsoft.Web/*'", ROLE, `'${ROLE}'`],
  ...['New-AzRoleDefinition ', 'Get-AzRoleDefinition ', 'az role definition create '],
];

it.each(['a.sh', 'a.ps1'])(
  'reads any jumble as %s, with every span inside the file',
  async (path) => {
    const reader = await script.load();
    const jumble = fc.array(fc.constantFrom(...PIECES), { maxLength: 30, size: 'max' });
    const property = fc.asyncProperty(jumble, async (pieces) => {
      const text = pieces.join('');
      const { roles, unreadable } = await reader([{ path, text, encoding: UTF8 }], undefined);
      const parts = roles.flatMap((role) => [
        role,
        ...role.unresolved,
        ...role.blocks.flatMap((b) => b.actions),
      ]);
      for (const { span } of [...unreadable, ...parts]) {
        expect(0 <= span.start && span.start <= span.end && span.end <= text.length).toBe(true);
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 1500 });
  },
);

it.each([
  ['a long chain of variables', `A='${ROLE}'\n${'A="$A "\n'.repeat(6000)}`, 'unresolved'],
  ['text that doubles', `A='${ROLE}'\n${'A=$A$A\n'.repeat(60)}`, 'unreadable'],
  [
    'a script that evaluates itself',
    `A='eval "$A"; az role definition list'; eval "$A"\n`,
    'unreadable',
  ],
])('says that it cannot follow %s', async (_, start, outcome) => {
  const text = `${start}az role definition create --role-definition "$A"`;
  const { roles, unreadable } = await (await script.load())([
    { path: 'a.sh', text, encoding: UTF8 },
  ]);
  const said = { unreadable, unresolved: roles.flatMap((role) => role.unresolved) };
  expect(said[outcome]).not.toEqual([]);
});
