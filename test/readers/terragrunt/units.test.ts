import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadConfig } from '../../../src/lint/config/find.js';
import { readRoles } from '../../../src/lint/files/read-roles.js';
import { findFiles } from '../../../src/lint/files/walk.js';
import { lint } from '../../../src/lint/lint.js';
import { known } from '../../languages/edges.js';
import { folder } from '../../support/folder.js';
import { complete, lintFiles } from '../../support/lint.js';
import { installed } from '../../support/tools.js';
import { at, listsOf, read } from '../reading.js';

const MODULE = {
  'modules/role/main.tf': `
    variable "allowed" {
      type    = list(string)
      default = ["default"]
    }
    resource "azurerm_role_definition" "r" {
      name = "R"
      permissions { actions = var.allowed }
    }`,
};
const LOCAL = 'terraform { source = "../../modules//role" }\n';
const REMOTE = 'terraform { source = "tfr:///acme/role/azurerm?version=1.0.0" }\n';
const UNIT = 'live/prod/terragrunt.hcl';
const WIDE = 'Microsoft.Net*ps/delete';

/** Each role's grants, then why the rest is unknown. */
async function rolesIn(files, named) {
  const { roles, unreadable } = await read({ ...MODULE, ...files }, named);
  return [
    ...roles.map((role) =>
      [
        ...(listsOf(role).actions ?? []),
        ...role.unresolved.map(({ reason }) => `(${reason})`),
      ].join(' '),
    ),
    ...unreadable.map(({ message }) => message),
  ];
}

describe('a unit with a local module', () => {
  test.each([
    ['inputs = { allowed = ["a"] }', 'a'],
    ['', 'default'],
    ['locals { l = ["a"] }\ninputs = { allowed = concat(local.l, ["b"]) }', 'a b'],
    ['inputs = { allowed = jsonencode(["a"]) }', 'a'],
    [
      'feature "f" { default = false }\ninputs = { allowed = feature.f.value ? ["a"] : ["b"] }',
      'b? a?',
    ],
    ['inputs = get_env("X") == "" ? {} : { allowed = ["a"] }', 'a? default?'],
    ['inputs = { allowed = [get_env("X", "a")] }', 'a? (it comes from an environment variable)'],
    ['inputs = { allowed = values.allowed }', '(values.allowed is a required input)'],
    [
      'dependency "d" { mock_outputs = { l = ["mock"] } }\ninputs = { allowed = concat(["a"], dependency.d.outputs.l) }',
      'a (it comes from dependency.d, another unit)',
    ],
    [
      'include { path = "../gone.hcl" }',
      'default? (the included file cannot be read: no such file)',
    ],
    ['inputs = { allowed = ["a" "b"] }', '(it is not valid HCL)'],
  ])('%s', async (text, expected) => {
    expect(await rolesIn({ [UNIT]: LOCAL + text })).toEqual([expected]);
  });

  test('is read once for each unit, and places a pattern where it is written', async () => {
    const { roles } = await read({
      ...MODULE,
      'live/root.hcl': `${LOCAL}inputs = { allowed = ["a"] }`,
      'live/dev/terragrunt.hcl': 'include "root" { path = find_in_parent_folders("root.hcl") }',
      [UNIT]:
        'include "root" { path = find_in_parent_folders("root.hcl") }\ninputs = { allowed = ["b"] }',
    });
    expect(roles.map((role) => `${role.variant} ${at(role.blocks[0].actions[0])}`)).toEqual([
      'live/dev/terragrunt.hcl live/root.hcl:2 a',
      `${UNIT} ${UNIT}:2 b`,
    ]);
  });

  test('is read when it alone is named', async () => {
    expect(await rolesIn({ [UNIT]: `${LOCAL}inputs = { allowed = ["a"] }` }, [UNIT])).toEqual([
      'a',
    ]);
  });

  test('may be the folder of its module', async () => {
    expect(
      await rolesIn({ 'modules/role/terragrunt.hcl': 'inputs = { allowed = ["a"] }' }),
    ).toEqual(['a']);
  });

  test('may be written in JSON', async () => {
    const unit = { include: { path: '../root.hcl' }, inputs: { allowed: ['${lower("A")}'] } };
    expect(await rolesIn({ [`${UNIT}.json`]: unit, 'live/root.hcl': LOCAL })).toEqual(['a']);
  });

  test.each([
    ['live/prod/x.auto.tfvars', '', 'file'],
    ['live/x.tfvars', 'required_var_files = ["${get_terragrunt_dir()}/../x.tfvars"]', 'file'],
    ['live/x.tfvars', 'arguments = ["-var-file=../x.tfvars"]', 'file'],
    ['live/x.txt', 'arguments = ["-var", "allowed=[]"]', '(extra_arguments sets allowed)'],
  ])('gives way to %s %s', async (path, extra, expected) => {
    const block = `terraform {\n source = "../../modules/role"\n extra_arguments "a" {\n${extra}\n}\n}\n`;
    const files = { [path]: 'allowed = ["file"]', [UNIT]: `${block}inputs = { allowed = ["a"] }` };
    expect(await rolesIn(files)).toEqual([expected]);
  });

  test('runs no command', async () => {
    const cwd = folder({
      ...MODULE,
      [UNIT]: `${LOCAL}inputs = { allowed = [run_cmd("touch", "ran")] }`,
    });
    const { findings } = await lint({ cwd, catalog: complete });
    expect(findings.map(({ message }) => message)).toEqual([expect.stringContaining('never run')]);
    expect(['ran', 'live/prod/ran'].filter((path) => existsSync(join(cwd, path)))).toEqual([]);
  });
});

describe('a list of permissions is checked', () => {
  test.each([
    ['for a module out of reach', { [UNIT]: `${REMOTE}inputs = { may = ["${WIDE}"] }` }],
    [
      'once, if it is included',
      {
        'live/terragrunt.hcl': `inputs = { may = ["${WIDE}"] }`,
        [UNIT]: `${REMOTE}include { path = find_in_parent_folders() }`,
      },
    ],
    [
      'in a file that no unit takes in',
      { 'live/env.hcl': `locals { role = { name = "A", actions = ["${WIDE}"] } }` },
    ],
    [
      'in a stack',
      {
        'live/terragrunt.stack.hcl': `unit "a" {\n source = "x"\n values = { may = ["${WIDE}"] }\n}`,
      },
    ],
  ])('%s', async (_, files) => {
    expect(await rolesIn(files, ['live'])).toEqual([WIDE]);
  });
});

test('what cannot be read is reported', async () => {
  const generate =
    'generate "r" {\n contents = <<E\nresource "azurerm_role_definition" "r" {}\nE\n}\n';
  expect(await rolesIn({ [UNIT]: generate }, ['live'])).toEqual([
    '(it is in a file that Terragrunt generates)',
  ]);
  expect(await rolesIn({ [UNIT]: `${REMOTE}inputs = { actions = ["${WIDE}" }` }, ['live'])).toEqual(
    ['this is not valid HCL'],
  );
});

test('assignments are read, for a local module and for one out of reach', async () => {
  const { assignments } = await lintFiles({
    'modules/role/main.tf': `variable "who" {}\nvariable "role" { default = "Reader" }
      resource "azurerm_role_assignment" "a" {
        scope                = "/subscriptions/1"
        principal_id         = var.who
        role_definition_name = var.role
      }`,
    [UNIT]: `${LOCAL}inputs = { role = "Owner", who = dependency.ci.outputs.principal_id }`,
    'live/vault/terragrunt.hcl': `${REMOTE}inputs = {
      role_assignments = { a = { role_definition_id_or_name = "Reader", principal_id = "me" } }
    }`,
  });
  expect(assignments.map(({ principal, role }) => `${principal} ${role}`)).toEqual([
    'me Reader',
    'dependency.ci Owner',
  ]);
});

describe.each(['shallow', 'deep', 'no_merge'])('with a %s include', (strategy) => {
  const files = {
    'live/root.hcl': `locals { r = "root" }
      inputs = {
        list = ["root"]
        map  = { a = 1, list = ["root"] }
        root = [basename(get_terragrunt_dir()), basename(get_parent_terragrunt_dir()), path_relative_to_include(), path_relative_from_include(), file("x.txt")]
      }`,
    'live/common.hcl': 'inputs = { list = ["common"], map = { list = ["common"] } }',
    'live/x.txt': 'beside root.hcl',
    'live/prod/x.txt': 'beside env.hcl',
    'live/prod/a.tfvars': 'a = ["t"]',
    'live/prod/env.hcl':
      'locals { e = [basename(get_terragrunt_dir()), basename(get_original_terragrunt_dir()), file("x.txt")] }',
    'live/prod/role/terragrunt.hcl': `${REMOTE}
      include "root" {
        path           = find_in_parent_folders("root.hcl")
        merge_strategy = "${strategy}"
        expose         = true
      }
      include "common" {
        path           = "../../common.hcl"
        merge_strategy = "${strategy}"
      }
      locals { env = read_terragrunt_config(find_in_parent_folders("env.hcl")) }
      inputs = {
        list = ["unit"]
        map  = { b = 2, list = ["unit"] }
        env  = local.env.locals.e
        unit = [include.root.locals.r, path_relative_to_include("root"), jsondecode(read_tfvars_file("../a.tfvars")).a[0]]
        gone = [find_in_parent_folders("gone", "a"), read_terragrunt_config("gone.hcl", "b"), try(find_in_parent_folders("gone"), "c")]
      }`,
  };
  const list = strategy === 'deep' ? ['root', 'common', 'unit'] : ['unit'];
  const inputs = {
    list,
    map: { ...(strategy === 'deep' && { a: 1 }), b: 2, list },
    ...(strategy !== 'no_merge' && {
      root: ['role', 'live', 'prod/role', '../..', 'beside root.hcl'],
    }),
    env: ['prod', 'role', 'beside env.hcl'],
    unit: ['root', 'prod/role', 't'],
    gone: ['a', 'b', 'c'],
  };

  test('the inputs are merged', async () => {
    const cwd = folder(files);
    const { resources } = await readRoles(cwd, findFiles(cwd, ['.'], await loadConfig(cwd)));
    const [{ argument, argumentNames }] = resources;
    expect(
      Object.fromEntries(argumentNames().map((name) => [name, known(argument(name))])),
    ).toEqual(inputs);
  });

  const terragrunt = installed('tofu') && installed('terragrunt');
  test.skipIf(!terragrunt)('as Terragrunt merges them', () => {
    const cwd = join(folder(files), 'live/prod/role');
    const { stdout, stderr, status } = terragrunt(['render', '--json', '--non-interactive'], {
      cwd,
    });
    expect(status, stderr).toBe(0);
    expect(JSON.parse(stdout).inputs).toEqual(inputs);
  });
});
