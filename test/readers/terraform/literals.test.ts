import { parse } from '@cdktf/hcl2json';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { read } from '../reading.js';

const PARTS = [
  'a',
  '/',
  '*',
  '/*',
  '*/',
  '//',
  '#',
  ' ',
  '}',
  '{ ',
  '$ ',
  '% ',
  'é',
  '😀',
  "'",
  '<<E',
];
const ESCAPES = ['\\"', '\\\\', '\\n', '\\t', '\\u00e9', '\\U0001F600'];
const textOf = (parts) =>
  fc.array(fc.constantFrom(...parts), { maxLength: 6 }).map((some) => some.join(''));

const quoted = textOf([...PARTS, ...ESCAPES]).map((text) => `"${text}"`);
const heredoc = fc
  .tuple(
    fc.constantFrom('<<', '<<-'),
    fc.array(textOf([...PARTS, '"', '\\', '  ']), { minLength: 1, maxLength: 3 }),
  )
  .map(([opener, lines]) => `${opener}END\n${lines.map((line) => `  ${line}x\n`).join('')}END\n`);

test("strings mean what they mean to HashiCorp's own parser", async () => {
  const strings = fc.sample(fc.oneof(quoted, heredoc), { seed: 1, numRuns: 400 });
  const text = `resource "azurerm_role_definition" "r" {\n permissions {\n actions = [${strings.join(',\n')}]\n }\n}\n`;
  const theirs = (await parse('main.tf', text)).resource.azurerm_role_definition.r[0].permissions[0]
    .actions;
  const { roles, unreadable } = await read({ 'main.tf': text });
  expect(unreadable).toEqual([]);
  expect(theirs).toHaveLength(strings.length);
  expect(roles[0].blocks[0].actions.map((pattern) => pattern.text)).toEqual(theirs);
});
