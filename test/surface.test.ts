// What users' programs and workflows rely on. Add to the fixture; never take from it.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { programFor } from '../src/cli/main.js';
import * as assignments from './support/assignments.js';
import { overreach } from './support/cli.js';
import { folder, role } from './support/folder.js';

const read = (path) => parse(readFileSync(path, 'utf8'));

function flagsOf(command, path = []) {
  const flags = command.options.map(({ flags, argChoices, defaultValue }) =>
    [
      ...path,
      flags.replace(/ [<[].*/, ''),
      argChoices?.join('|'),
      defaultValue?.length > 0 && `=${defaultValue}`,
    ]
      .filter(Boolean)
      .join(' '),
  );
  return [...flags, ...command.commands.flatMap((each) => flagsOf(each, [...path, each.name()]))];
}

/** The path of every field, with the items of a list as one. */
function fieldsOf(value, path = '') {
  if (Array.isArray(value))
    return value.length > 0 ? value.flatMap((item) => fieldsOf(item, `${path}[]`)) : [`${path}[]`];
  if (typeof value !== 'object' || value === null) return [path];
  return Object.entries(value).flatMap(([key, inner]) => fieldsOf(inner, `${path}.${key}`));
}

function keysOf(schema, root, path = '') {
  const own =
    schema.$ref
      ?.split('/')
      .slice(1)
      .reduce((at, key) => at[key], root) ?? schema;
  return [
    ...Object.entries(own.properties ?? {}).flatMap(([key, value]) => [
      `${path}.${key}`,
      ...keysOf(value, root, `${path}.${key}`),
    ]),
    ...(own.items ? keysOf(own.items, root, path) : []),
  ];
}

function jsonFields() {
  const listing = (...names) =>
    `operation\tplane\n${names.map((name) => `Microsoft.${name}\tcontrol\n`).join('')}`;
  const old = ['Network/groups/delete', 'NetApp/backups/delete', 'Web/sites/read'];
  const cwd = folder({
    'old.tsv': listing(...old),
    'new.tsv': listing(...old, 'Network/ips/delete'),
    'a.json': role(['Microsoft.Web/sites/read']),
    'c.json': assignments.listing(['ops', 'Owner']),
    'b.json': role(['Microsoft.Net*ps/delete']),
  });
  const commands = [
    'lint b.json c.json',
    'expand Microsoft.Net*ps/delete',
    'diff a.json b.json',
    'minimize b.json',
    'drift --from old.tsv',
    'discover Microsoft.Network/groups/delete',
    'catalog info',
  ];
  return commands.flatMap((command) => {
    const args = [...command.split(' '), '--format', 'json', '--catalog', 'new.tsv'];
    return [...new Set(fieldsOf(JSON.parse(overreach(args, { cwd }).stdout), `${args[0]} `))];
  });
}

it('keeps its exports, flags, inputs, outputs, config keys, rule ids and JSON fields', async () => {
  const { inputs, outputs } = read('action.yml');
  const schema = read('rules/config.schema.json');
  const surface = {
    exports: Object.keys(createRequire(import.meta.url)('azure-rbac-overreach')),
    flags: flagsOf(await programFor('')),
    inputs: Object.entries(inputs).map(([name, input]) => `${name} ${input.default ?? ''}`.trim()),
    outputs: Object.keys(outputs),
    config: [...new Set(keysOf(schema, schema))],
    rules: overreach(['rules']).stdout.match(/^[a-z]+(-[a-z]+)+/gm),
    json: jsonFields(),
  };
  expect(surface).toEqual(read('test/fixtures/surface.json'));
});
