import { describe, expect, test } from 'vitest';
import { patternsOf } from '../../../src/roles/role.js';
import { at, listsOf, read } from '../reading.js';

const resource = (permissions, more = '') =>
  `resource "azurerm_role_definition" "r" {\n  ${more}\n  permissions {\n    ${permissions}\n  }\n}\n`;
const MODULE = `${resource('actions = var.actions\nnot_actions = var.except')}
variable "actions" {}
variable "except" { default = [] }`;

async function lists(files, named) {
  const { roles, unreadable } = await read(files, named);
  expect(unreadable).toEqual([]);
  expect(roles.flatMap((role) => role.unresolved)).toEqual([]);
  return roles.map(listsOf);
}

async function places(files) {
  return (await read(files)).roles.flatMap(patternsOf).map(at);
}

describe('a pattern is placed at the literal that its author would edit', () => {
  test('in another file of the module', async () => {
    const files = {
      'main.tf': resource('actions = local.a'),
      'l.tf': '# é😀\r\nlocals {\r\n a = ["x/*"]\r\n}',
    };
    expect(await places(files)).toEqual(['l.tf:3 x/*']);
  });

  test.each([
    ['jsondecode(file("${path.module}/a.json")).l', 'a.json', '{"l": [\n"x/*"]}', 'a.json:2 x/*'],
    ['yamldecode(file("a.yaml")).l', 'a.yaml', 'l:\n  - x/*\n', 'a.yaml:2 x/*'],
    ['compact(split("\\n", file("a.txt")))', 'a.txt', '\nx/*\n', 'a.txt:2 x/*'],
    [
      'jsondecode(templatefile("a.tftpl", { s = data.a.b.id })).l',
      'a.tftpl',
      '{"s": "/s/${s}",\n"l": ["x/*"]}',
      'a.tftpl:2 x/*',
    ],
    [
      'jsondecode(templatefile("a.tftpl", { l = ["x/*"] })).l',
      'a.tftpl',
      '{"l": ${jsonencode(l)}}',
      'main.tf:4 x/*',
    ],
    [
      'jsondecode(templatefile("a.tftpl", { p = "x" }))',
      'a.tftpl',
      '[\n"${p}/*"]',
      'a.tftpl:2 ${p}/*',
    ],
    [
      'jsondecode(replace(file("a.json"), "<s>", data.a.b.id)).l',
      'a.json',
      '{"s": "<s>",\n"l": ["x/*"]}',
      'a.json:2 x/*',
    ],
    ['jsondecode(<<-E\n  [\n    "x/*"\n  ]\n  E\n)', 'a.txt', '', 'main.tf:6 x/*'],
    ['jsondecode("[\\"x/*\\"]")', 'a.txt', '', 'main.tf:4 x/*'],
  ])('%s', async (expression, path, text, place) => {
    expect(await places({ 'main.tf': resource(`actions = ${expression}`), [path]: text })).toEqual([
      place,
    ]);
  });
});

describe('repeated resources and blocks', () => {
  const ROLES = `variable "roles" {
    type = map(object({ actions = list(string), except = optional(list(string), ["d"]) }))
    default = { one = { actions = ["a"], except = ["n"] }, two = { actions = ["b"] } }
  }`;

  test('for_each gives a role per instance, with optional attributes filled in', async () => {
    const main = resource(
      'actions = each.value.actions\nnot_actions = each.value.except',
      'for_each = var.roles\nname = each.key',
    );
    const { roles } = await read({ 'main.tf': main + ROLES });
    expect(roles.map((role) => [role.name, listsOf(role)])).toEqual([
      ['one', { actions: ['a'], notActions: ['n'] }],
      ['two', { actions: ['b'], notActions: ['d'] }],
    ]);
  });

  test('count gives a role per index', async () => {
    const main = resource('actions = [var.l[count.index]]', 'count = length(var.l)');
    expect(await lists({ 'main.tf': `${main}variable "l" { default = ["a", "b"] }` })).toEqual([
      { actions: ['a'] },
      { actions: ['b'] },
    ]);
  });

  test.each([
    ['count = var.on ? 1 : 0', 1],
    ['count = var.n', 1],
    ['for_each = var.empty', 1],
    ['for_each = data.a.b.ids', 1],
    ['count = 0', 0],
  ])('%s leaves %i role to check', async (repeat, count) => {
    const variables =
      'variable "on" { default = false }\nvariable "n" { default = 0 }\nvariable "empty" { default = {} }';
    expect(await lists({ 'main.tf': resource('actions = ["*"]', repeat) + variables })).toEqual(
      Array(count).fill({ actions: ['*'] }),
    );
  });

  test('an instance whose key is unknown keeps its lists', async () => {
    const main = resource(
      'actions = each.value',
      'for_each = { for l in [["a"], ["b"]] : "${data.a.b.id}${l[0]}" => l }',
    );
    expect(await lists({ 'main.tf': main })).toEqual([{ actions: ['a'] }, { actions: ['b'] }]);
  });

  test('a key that is unknown still finds its own entry', async () => {
    const locals = 'locals { m = { for l in [["a"], ["b"]] : uuid() => l } }';
    const main = resource(
      'actions = each.value',
      'for_each = { for k, _ in local.m : k => local.m[k] }',
    );
    expect(await lists({ 'main.tf': main + locals })).toEqual([
      { actions: ['a'] },
      { actions: ['b'] },
    ]);
  });

  test('a branch that fails only with the default inputs keeps its grants', async () => {
    const each =
      'for_each = var.id == "" ? {} : { k = { group = split("/", var.id)[4], a = ["*"] } }';
    const main = `${resource('actions = each.value.a', each)}variable "id" { default = "" }`;
    expect(await lists({ 'main.tf': main })).toEqual([{ actions: ['*'] }]);
  });

  test("one branch's exclusion stays with its own grant", async () => {
    const main = resource(
      'actions = each.value.a\nnot_actions = each.value.n',
      'for_each = var.x ? { k = { a = ["*"], n = ["w"] } } : { k = { a = ["w"], n = [] } }',
    );
    expect(await lists({ 'main.tf': main })).toEqual([
      { actions: ['*'], notActions: ['w'] },
      { actions: ['w'] },
    ]);
  });

  test.each([
    ['var.a ? ["*"] : ["w"]', 'var.a ? ["w"] : []', ['* - w', 'w - ']],
    ['local.r[var.a].grant', 'try(local.r[var.a].except, [])', ['* - w', 'w - ']],
    ['var.a ? ["*"] : ["w"]', 'var.b ? ["w"] : []', ['* - ', '* - w', 'w - ', 'w - w']],
    ['local.r[var.a].grant', 'try(local.r[var.b].except, [])', ['* - ', '* - w', 'w - ', 'w - w']],
    ['[for v in [var.a] : v ? "*" : "w"]', '[for v in [var.b] : v ? "w" : "x"]', ['*?,w? - w?,x?']],
  ])('%s pairs with %s only if one thing decides both', async (grants, exclusions, cases) => {
    const locals =
      'locals { r = { x = { grant = ["*"], except = ["w"] }, y = { grant = ["w"] } } }';
    const found = await lists({
      'main.tf': resource(`actions = ${grants}\nnot_actions = ${exclusions}`) + locals,
    });
    expect(
      found.map(({ actions, notActions = [] }) => `${actions} - ${notActions}`).sort(),
    ).toEqual(cases);
  });

  test('a dynamic block gives a block per item', async () => {
    const { roles } = await read({
      'main.tf': `resource "azurerm_role_definition" "r" {
        dynamic "permissions" {
          for_each = [["a"], ["b"]]
          iterator = p
          content { actions = p.value }
        }
      }`,
    });
    expect(roles[0].blocks.map((block) => block.actions[0].text)).toEqual(['a', 'b']);
  });

  test('an attribute that the type does not declare is dropped, as Terraform drops it', async () => {
    const variable =
      'variable "r" {\n type = object({ a = list(string) })\n default = { a = ["*"], n = ["w"] }\n}';
    const main = resource('actions = var.r.a\nnot_actions = try(var.r.n, [])');
    expect(await lists({ 'main.tf': main + variable })).toEqual([{ actions: ['*'] }]);
  });

  test("a required input's optional defaults are checked", async () => {
    const variable = 'variable "r" { type = map(object({ a = optional(list(string), ["*"]) })) }';
    const { roles } = await read({
      'main.tf': resource('actions = each.value.a', 'for_each = var.r') + variable,
    });
    expect(roles.map(listsOf)).toEqual([{ actions: ['*?'] }]);
    expect(roles[0].unresolved.map((gap) => gap.input)).toEqual([true]);
  });

  test("a role may start from another's lists", async () => {
    const other = resource(
      'actions = concat(azurerm_role_definition.r.permissions[0].actions, ["b"])',
    ).replace('"r"', '"s"');
    expect((await lists({ 'main.tf': resource('actions = ["a"]') + other }))[1]).toEqual({
      actions: ['a', 'b'],
    });
  });

  test('a template may place its own commas', async () => {
    const main = resource('actions = jsondecode(templatefile("l.tftpl", { l = var.l }))');
    const files = {
      'main.tf': `${main}variable "l" { default = ["a", "b"] }`,
      'l.tftpl': '[%{ for i, a in l }"${a}"%{ if i < length(l) - 1 },%{ endif }%{ endfor }]',
    };
    expect(await lists(files)).toEqual([{ actions: ['a', 'b'] }]);
  });

  test('fileset makes a role of each file', async () => {
    const main = resource(
      'actions = jsondecode(file("roles/${each.value}"))',
      'for_each = fileset("roles", "**/*.json")',
    );
    const files = {
      'main.tf': main,
      'roles/a.json': ['a'],
      'roles/x/b.json': ['b'],
      'roles/c.txt': '',
    };
    expect(await lists(files)).toEqual([{ actions: ['a'] }, { actions: ['b'] }]);
  });
});

describe('variable files', () => {
  test('each is a variant of its own, so that no exclusion hides a grant', async () => {
    const { roles } = await read({
      'main.tf': MODULE,
      'env/dev.tfvars': 'actions = ["*"]',
      'prod.tfvars.json': { actions: ['*'], except: ['w'] },
      'backend.tfvars': 'key = "state"',
    });
    expect(roles.map((role) => [role.variant, listsOf(role), role.unresolved])).toEqual([
      ['prod.tfvars.json', { actions: ['*'], notActions: ['w'] }, []],
      ['env/dev.tfvars', { actions: ['*'] }, []],
    ]);
  });

  test('those that Terraform loads by itself combine, and an overridden one is still checked', async () => {
    const files = {
      'main.tf': MODULE,
      'terraform.tfvars': 'actions = ["a"]\nexcept = ["n"]',
      'z.auto.tfvars': 'actions = ["b"]',
    };
    expect(await lists(files)).toEqual([
      { actions: ['b'], notActions: ['n'] },
      { actions: ['a'], notActions: ['n'] },
    ]);
  });

  test('a default is checked beside the files that may replace it', async () => {
    const main = `${resource('actions = var.a')}variable "a" { default = ["*"] }`;
    expect(await lists({ 'main.tf': main, 'dev.tfvars': 'a = ["b"]' })).toEqual([
      { actions: ['*'] },
      { actions: ['b'] },
    ]);
  });

  test('one in a folder beside the module goes with it if it fits', async () => {
    const files = {
      'src/main.tf': MODULE,
      'envs/a.tfvars': 'actions = ["a"]',
      'envs/b.tfvars': 'actions = ["b"]\nx = 1\ny = 2',
    };
    expect(await lists(files)).toEqual([{ actions: ['a'] }]);
  });

  test.each(['main.tf', 'env/a.tfvars'])('naming only %s reads the module', async (named) => {
    expect(await lists({ 'main.tf': MODULE, 'env/a.tfvars': 'actions = ["a"]' }, [named])).toEqual([
      { actions: ['a'] },
    ]);
  });
});

describe('local modules', () => {
  const call = (args, source = './role') => `module "m" {\n source = "${source}"\n ${args}\n}\n`;

  test('a module on its own waits for its input', async () => {
    const { roles } = await read({ 'role/main.tf': MODULE });
    expect(roles[0].unresolved.map((gap) => [at(gap), gap.input])).toEqual([
      ['role/main.tf:4 var.actions', true],
    ]);
  });

  test('a module is read through its callers, however deep', async () => {
    const files = {
      'main.tf': call('for_each = toset(["a", "b"])\n l = [each.key]', './middle/'),
      'middle/main.tf': `${call('actions = var.l', '../role')}variable "l" {}`,
      'role/main.tf': MODULE,
    };
    expect(await lists(files)).toEqual([{ actions: ['a'] }, { actions: ['b'] }]);
    expect(await lists(files, ['main.tf'])).toHaveLength(2);
  });

  test('instances share a local only where all that it reads is the same', async () => {
    const files = {
      'a/main.tf': call('for_each = toset(["x", "y"])\n p = each.key', '../role'),
      'a/l.json': ['a'],
      'b/main.tf': call('p = "x"', '../role'),
      'b/l.json': ['b'],
      'role/l.tftpl': '["${p}2"]',
      'role/main.tf': `${resource('actions = local.all')}variable "p" {}
        locals {
          own      = jsondecode(file("l.json"))
          rendered = jsondecode(templatefile("\${path.module}/l.tftpl", { p = var.p }))
          all      = concat([var.p], local.own, local.rendered)
        }`,
    };
    expect((await lists(files)).map(({ actions }) => `${actions}`)).toEqual([
      'x,a,x2',
      'y,a,y2',
      'x,b,x2',
    ]);
    expect((await places(files)).at(-3)).toBe('b/main.tf:3 x');
  });

  test('outputs are followed, and path.module is where the module is', async () => {
    const files = {
      'main.tf': call('p = "x"', './lists') + resource('actions = module.m.all'),
      'lists/main.tf':
        'variable "p" {}\noutput "all" { value = concat([var.p], jsondecode(file("${path.module}/l.json"))) }',
      'lists/l.json': ['y'],
    };
    expect(await lists(files)).toEqual([{ actions: ['x', 'y'] }]);
  });

  test('outputs of a repeated module are followed', async () => {
    const files = {
      'main.tf':
        call('for_each = toset(["a", "b"])\np = each.key', './l') +
        resource('actions = concat([module.m["a"].o], [for m in module.m : "${m.o}2"])'),
      'l/main.tf': 'variable "p" {}\noutput "o" { value = var.p }',
    };
    expect(await lists(files)).toEqual([{ actions: ['a', 'a2', 'b2'] }]);
  });

  test('null gives the default where the variable is not nullable', async () => {
    const module = `${resource('actions = var.a')}variable "a" {\n default = ["*"]\n nullable = false\n}`;
    expect(await lists({ 'main.tf': call('a = null'), 'role/main.tf': module })).toEqual([
      { actions: ['*'] },
    ]);
  });

  test('a role that every caller turns off is still checked', async () => {
    const module = `${resource('actions = ["*"]', 'count = var.on ? 1 : 0')}variable "on" {}`;
    expect(await lists({ 'main.tf': call('on = false'), 'role/main.tf': module })).toEqual([
      { actions: ['*'] },
    ]);
  });

  test('a module that calls itself is reported, and its role checked', async () => {
    const { roles, unreadable } = await read({
      'main.tf': call('', './') + resource('actions = ["*"]'),
    });
    expect(roles.map(listsOf)).toEqual([{ actions: ['*'] }]);
    expect(unreadable.map(({ message }) => message)).toEqual(['module.m calls itself in a cycle']);
  });

  test('calls that multiply end at the limit', async () => {
    const files = { 'm3/main.tf': resource('actions = ["*"]') };
    for (let i = 0; i < 3; i++) files[`m${i}/main.tf`] = call('count = 99', `../m${i + 1}`);
    const { roles, unreadable } = await read(files);
    expect(roles.map(listsOf)).toEqual([{ actions: ['*'] }]);
    expect(unreadable[0].message).toMatch(/limit of 1,000,000 steps/);
  });

  test("naming one file leaves its neighbour's roles alone", async () => {
    const files = {
      'a.tf': resource('actions = ["a"]'),
      'b.tf': resource('actions = ["b"]').replace('"r"', '"s"'),
    };
    expect(await lists(files, ['a.tf'])).toEqual([{ actions: ['a'] }]);
  });
});

describe('kinds of file', () => {
  test.each(['\r\n', '\r'])('lines may end in %j', async (end) => {
    const text = `# c\n${resource('actions = jsondecode(<<-E\n  ["a"]\n  E\n) # d')}`;
    expect(await places({ 'a.tf': text.replaceAll('\n', end) })).toEqual(['a.tf:6 a']);
  });

  test('a .tofu file replaces the .tf file of its name', async () => {
    expect(
      await lists({ 'a.tf': resource('actions = ["a"]'), 'a.tofu': resource('actions = ["b"]') }),
    ).toEqual([{ actions: ['b'] }]);
  });

  test('an override file replaces blocks, locals and defaults', async () => {
    const files = {
      'main.tf': `${resource('actions = ["a"]\nnot_actions = ["n"]')}locals { l = ["a"] }\nvariable "v" { default = ["a"] }`,
      'a_override.tf': `${resource('actions = concat(local.l, var.v)')}locals { l = ["b"] }\nvariable "v" { default = ["c"] }`,
    };
    expect(await lists(files)).toEqual([{ actions: ['b', 'c'] }]);
  });

  test('the JSON syntax has templates in its strings', async () => {
    const files = {
      'main.tf.json': {
        '//': 'a comment',
        variable: { v: { type: 'object({ a = optional(list(string), ["d"]) })', default: {} } },
        locals: [{ p: 'x' }],
        resource: {
          azurerm_role_definition: {
            r: {
              permissions: [
                { actions: '${concat(var.v.a, ["${local.p}/*"])}', not_actions: ['n'] },
              ],
            },
          },
        },
      },
    };
    expect(await lists(files)).toEqual([{ actions: ['d', 'x/*'], notActions: ['n'] }]);
    expect((await places(files)).slice(1).map((place) => place.split(' ')[1])).toEqual([
      '${local.p}/*',
      'n',
    ]);
  });

  test.each(['json', 'JSON'])('a .tf.%s file is searched as JSON, escapes too', async (ending) => {
    const files = {
      [`main.tf.${ending}`]: String.raw`{
        "locals": { "l": ["a"] },
        "variable": { "v": { "default": ["b"] } },
        "resource": { "azurerm_role_d\u0065finition": { "r": {
          "permissions": [{ "actions": "\u0024{concat(local.l, var.v)}" }]
        } } }
      }`,
    };
    expect(await lists(files)).toEqual([{ actions: ['a', 'b'] }]);
  });
});

describe('AzAPI', () => {
  const TYPE = '"Microsoft.Authorization/roleDefinitions@2022-04-01"';
  const BODY =
    '{ properties = { roleName = "R", assignableScopes = [data.a.b.id], permissions = [{ actions = ["*"], notActions = ["n"] }] } }';
  const azapi = (type, body) =>
    `resource "azapi_resource" "r" {\n type = ${type}\n body = ${body}\n}\nlocals { type = ${TYPE} }`;

  test.each([
    [TYPE, BODY],
    [TYPE, `jsonencode(${BODY})`],
    [
      TYPE,
      '<<E\n{"properties": {"roleName": "${data.a.b.id}", "permissions": [{"actions": ["*"], "notActions": ["n"]}]}}\nE',
    ],
    ['local.type', BODY],
    ['var.type', BODY],
    ['"Microsoft.Authorization/roleDefinitions@${var.version}"', BODY],
  ])('type %s with body %s is a role', async (type, body) => {
    expect(await lists({ 'main.tf': azapi(type, body) })).toEqual([
      { actions: ['*'], notActions: ['n'] },
    ]);
  });

  test('a body that cannot be known is unresolved', async () => {
    const { roles } = await read({ 'main.tf': azapi(TYPE, 'data.a.b.body') });
    expect(roles[0].unresolved.map(at)).toEqual(['main.tf:3 data.a.b.body']);
  });

  test('another type is left alone', async () => {
    expect(
      await lists({
        'main.tf': azapi(
          '"Microsoft.DocumentDB/databaseAccounts/sqlRoleDefinitions@2024-05-15"',
          BODY,
        ),
      }),
    ).toEqual([]);
  });
});

describe('roles written as data', () => {
  const JSON_ROLE =
    '{"Name": "R", "Actions": ["Microsoft.Sql/*"], "AssignableScopes": ["${data.a.b.id}"]}';
  const far = (args) => `module "m" {\n source = "someone/thing/azurerm"\n ${args}\n}\n`;

  test.each([
    ['arguments of a registry module', { 'a.tf': far('actions = ["Microsoft.Sql/*"]') }],
    [
      'a local passed to one',
      {
        'a.tf': far('roles = local.r'),
        'b.tf': 'locals { r = { x = { permissions = { actions = ["Microsoft.Sql/*"] } } } }',
      },
    ],
    [
      'a variable passed to one',
      { 'a.tf': `${far('actions = var.l')}# azure`, 'a.tfvars': 'l = ["Microsoft.Sql/*"]' },
    ],
    ['a list under any key', { 'a.tf': far('may = ["Microsoft.Sql/*"]') }],
    [
      'such a list from a variable file',
      { 'a.tf': far('may = var.l'), 'envs/a.tfvars': 'l = ["Microsoft.Sql/*"]' },
    ],
    [
      'such a list from a data file',
      { 'a.tf': far('may = yamldecode(file("l.yml"))'), 'l.yml': '- Microsoft.Sql/*' },
    ],
    [
      'such a list, through a local module',
      {
        'a.tf': 'module "m" {\n source = "./m"\n l = ["Microsoft.Sql/*"]\n}',
        'm/a.tf': far('may = var.l'),
      },
    ],
    [
      'a variable file with no module',
      { 'a.tfvars': 'roles = { x = { actions = ["Microsoft.Sql/*"] } }' },
    ],
    ['a heredoc', { 'a.tf': `resource "local_file" "f" {\n content = <<E\n${JSON_ROLE}\nE\n}` }],
    ['a local string', { 'a.tf': `locals {\n r = "${JSON_ROLE.replaceAll('"', '\\"')}"\n}` }],
    [
      'jsonencode',
      {
        'a.tf':
          'resource "local_file" "f" { content = jsonencode({ Name = "R", Actions = ["Microsoft.Sql/*"] }) }',
      },
    ],
    [
      'a command',
      {
        'a.tf': `resource "null_resource" "n" {\n provisioner "local-exec" {\n command = <<E\naz role definition create --role-definition '${JSON_ROLE}'\nE\n}\n}`,
      },
    ],
    [
      'a PowerShell command',
      {
        'a.tf': `resource "terraform_data" "n" {\n provisioner "local-exec" {\n command = <<E\n$role = Get-AzRoleDefinition Reader\n$role.Actions.Add('Microsoft.Sql/*')\nNew-AzRoleDefinition -Role $role\nE\n}\n}`,
      },
    ],
    [
      'a body passed to a local wrapper of AzAPI',
      {
        'a.tf':
          'module "m" {\n source = "./any"\n body = { properties = { permissions = [{ actions = ["Microsoft.Sql/*"] }] } }\n}',
        'any/a.tf': 'resource "azapi_resource" "r" {\n type = var.type\n body = var.body\n}',
      },
    ],
    [
      'a template deployment',
      {
        'a.tf':
          'resource "azurerm_subscription_template_deployment" "d" {\n template_content = jsonencode({ resources = [{ type = "Microsoft.Authorization/roleDefinitions", properties = { permissions = [{ actions = ["Microsoft.Sql/*"] }] } }] })\n}',
      },
    ],
    [
      'a heredoc that a resource decodes',
      {
        'a.tf': `locals {\n r = <<E\n${JSON_ROLE}\nE\n}\n${resource('actions = jsondecode(local.r).Actions')}`,
      },
    ],
  ])('%s is one role', async (_, files) => {
    expect((await places(files)).map((place) => place.split(' ')[1])).toEqual(['Microsoft.Sql/*']);
  });

  test.each([
    ['a cycle', 'x = { a = local.x, b = local.x }'],
    [
      'a doubling',
      `x = local.x0\n${Array.from({ length: 60 }, (_, i) => `x${i} = { a = local.x${i + 1}, b = local.x${i + 1} }`).join('\n')}`,
    ],
  ])('%s of objects beside a role does not hide it', async (_, locals) => {
    const call = far(
      'a = local.x\nb = local.x == local.x\nrole = { actions = ["Microsoft.Sql/*"] }',
    );
    expect(await places({ 'a.tf': `${call}locals {\n${locals}\n}` })).toEqual([
      'a.tf:5 Microsoft.Sql/*',
    ]);
  });

  const JOIN = '["Microsoft.Network/virtualNetworks/subnets/join/action"]';
  test.each([
    ['a data source', 'a.tf', 'data "azurerm_role_definition" "r" { name = "Reader" }'],
    ['a comment', 'a.tf', `/* ${resource('actions = ["*"]')} */`],
    [
      'a subnet',
      'a.tf',
      `resource "azurerm_subnet" "s" {\n delegation {\n service_delegation { actions = ${JOIN} }\n }\n}`,
    ],
    [
      'a delegation passed on',
      'a.tf',
      far(`subnets = { web = { service = "Microsoft.Web/serverFarms", actions = ${JOIN} } }`),
    ],
    [
      'a delegation in a variable file',
      'a.tfvars',
      `delegation = { name = "d", actions = ["Microsoft.Network/networkinterfaces/*"] }`,
    ],
    [
      'a Cosmos DB role',
      'a.tfvars',
      'roles = { r = { permissions = { data_actions = ["Microsoft.DocumentDB/databaseAccounts/sqlDatabases/containers/*"] } } }',
    ],
    [
      'an AWS policy',
      'a.tf',
      `# azure\n${far('statements = [{ actions = ["*"], not_actions = ["iam:*"], resources = ["*"] }]')}`,
    ],
    ['broken syntax far from any role', 'a.tf', 'resource "azurerm_subnet" "s" { name = = }'],
  ])('%s is left alone', async (_, path, text) => {
    expect(await read({ [path]: text })).toEqual({ roles: [], unreadable: [] });
  });
});

describe('broken syntax', () => {
  const REMOTE = 'module "m" {\n source = "a/b/azurerm"\n role = { actions = local.l }\n}';

  test.each([
    ['a missing quote', { 'a.tf': resource('actions = ["a, "*"]') }, 'a.tf'],
    [
      'a missing brace before the role',
      { 'a.tf': `locals {\n a = 1\n${resource('actions = ["*"]')}` },
      'a.tf',
    ],
    ['a variable file', { 'a.tf': MODULE, 'a.tfvars': 'actions = ["*"' }, 'a.tfvars'],
    [
      'a call',
      { 'a.tf': 'module "m" {\n source = "./m"\n actions = ["*"\n}', 'm/a.tf': MODULE },
      'a.tf',
    ],
    ['the JSON syntax', { 'a.tf.json': '{"resource": {"azurerm_role_definition": {' }, 'a.tf.json'],
    [
      "a local for a registry module's list",
      { 'a.tf': REMOTE, 'b.tf': 'locals {\n l = ["Microsoft.Net*ps/delete" "b"]\n}' },
      'b.tf',
    ],
    [
      "a variable file for a registry module's list",
      { 'a.tf': REMOTE.replace('local', 'var'), 'a.tfvars': 'l = ["Microsoft.Web/sites/write"' },
      'a.tfvars',
    ],
  ])('%s is reported', async (_, files, path) => {
    expect((await read(files)).unreadable.map(({ span }) => span.source.path)).toEqual([path]);
  });

  test.each([
    [
      'names no operation',
      { 'a.tf': REMOTE, 'b.tf': 'locals {\n t = ["Microsoft.Web/sites" 1]\n}' },
    ],
    ['can feed no list', { 'a.tf': 'locals {\n alert = ["Microsoft.Web/sites/write" 1]\n}' }],
  ])('where it %s, it is left alone', async (_, files) => {
    expect((await read(files)).unreadable).toEqual([]);
  });

  test('in another block, it leaves the role readable', async () => {
    expect(
      await lists({ 'a.tf': `output "o" {\n value = 1 +\n}\n${resource('actions = ["*"]')}` }),
    ).toEqual([{ actions: ['*'] }]);
  });

  test.each([
    'locals {\n l = ["*" "b"]\n}',
    'variable "l" {\n default = ["*" "b"]\n}',
    'variable "l" {\n default = ["*"\n',
  ])('in %j, it leaves the list unresolved, and not as an input', async (text) => {
    const { roles } = await read({
      'a.tf': resource(`actions = ${text[0] === 'l' ? 'local' : 'var'}.l`),
      'b.tf': text,
    });
    expect(
      roles[0].unresolved.map(({ reason, input }) => [/valid HCL/.test(reason), input]),
    ).toEqual([[true, undefined]]);
  });
});
