import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { folder } from '../../support/folder.js';
import { catalogOf } from '../../support/lint.js';
import { LAYOUTS } from './layouts.js';
import { APP, fixed, OTHER, resource, WIDE, WORK } from './world.js';

const FIXTURES = join(import.meta.dirname, 'fixtures');
const uses = (name) => resource('A', `actions = ${name}`);
const variable = (more) =>
  `variable "a" {\n  default = ["${WIDE}"]\n  ${more}\n}\n${uses('var.a')}`;
const validation = (condition) =>
  `validation {\n condition = ${condition}\n error_message = "var.a"\n }`;
const local = (more) => `locals {\n  a = ["${WIDE}"]\n  ${more}\n}\n${uses('local.a')}`;
const bicep = (head) =>
  `${head}\n${LAYOUTS.Bicep[1]([], [])
    .replace(/actions: \[\s+\]/, 'actions: a')
    .replace('resource a', 'resource r')}`;
const arm = (limits) => {
  const template = JSON.parse(LAYOUTS.ARM[1]("[parameters('a')]", []));
  return { ...template, parameters: { a: { type: 'array', defaultValue: [WIDE], ...limits } } };
};
const script = (head) =>
  `${head}\n${LAYOUTS['a bare PowerShell list'][1]([OTHER], []).replace(`'${OTHER}'`, '$a')}`;

describe('a list that something else depends on', () => {
  it.each([
    [{ 'a.tf': variable(validation('alltrue([for p in var.a : length(p) < 30])')) }],
    [{ 'a.tf': local('b = concat(local.a, [])\n  n = length(local.b)') }],
    [{ 'a.tf': local('first = local.a[0]') }],
    [{ 'a.tf': local(''), 'b.tf': 'resource "x" "y" {\n  for_each = toset(local.a)\n}' }],
    [{ 'a.tf': local('docs = [for p in local.a : local.text[p]]') }],
    [
      {
        'main.tf': uses('var.a'),
        'variables.tf': `variable "a" {\n${validation('length(var.a) == 1')}\n}`,
        'terraform.tfvars': `a = ["${WIDE}"]`,
      },
    ],
    [
      {
        'main.tf': `module "m" {\n  source = "./m"\n  r = { a = ["${WIDE}"] }\n}`,
        'm/main.tf': uses('var.r.a'),
        'm/variables.tf': 'variable "r" {\n  type = object({ a = tuple([string]) })\n}',
      },
    ],
    [{ 'a.bicep': bicep(`@maxLength(1)\n@description('x')\nparam a array = ['${WIDE}']`) }],
    [{ 'a.bicep': bicep(`param a [string] = ['${WIDE}']`) }],
    [{ 'a.bicep': bicep(`var a = ['${WIDE}']\noutput n int = length(a)`) }],
    [
      {
        'a.bicep': bicep('@maxLength(1)\nparam a array'),
        'a.bicepparam': `using 'a.bicep'\nparam a = ['${WIDE}']`,
      },
    ],
    [
      {
        'a.bicep': bicep(
          `@maxLength(1)\ntype one = string[]\nparam c { b: one } = { b: ['${WIDE}'] }\nvar a = c.b`,
        ),
      },
    ],
    [{ 'a.json': arm({ maxLength: 1 }) }],
    [
      {
        'a.tf': `variable "role" {\n  type = object({ name = string, actions = tuple([string]) })\n  default = { name = "A", actions = ["${WIDE}"] }\n}\nmodule "m" {\n  source = "a/b/azurerm"\n  role = var.role\n}`,
      },
    ],
    [{ 'a.json': arm({ allowedValues: [WIDE] }) }],
    [{ 'a.ps1': script(`$a = @('${WIDE}')\nif ($a.Count -ne 1) { throw 'no' }`) }],
  ])('is left alone (%#)', async (files) => {
    const { notes } = await fixed(files);
    expect(notes).toEqual([expect.stringMatching(/^not fixed: .*(constrained|counts or checks)/)]);
  });

  it.each([
    [{ 'a.tf': variable(validation('length(var.a) > 0')) }],
    [{ 'a.tf': variable('type = list(string) # not a tuple([string])') }],
    [{ 'a.tf': local('b = distinct(concat(local.a, []))') }],
    [{ 'a.bicep': bicep(`@minLength(1)\n@description('a list')\nparam a string[] = ['${WIDE}']`) }],
    [{ 'a.bicep': bicep(`@maxLength(1)\nparam b string\nvar a = ['${WIDE}']`) }],
    [{ 'a.json': arm({ minLength: 1 }) }],
    [{ 'a.ps1': script(`$a = @('${WIDE}')`) }],
  ])('is not seen where any list would do (%#)', async (files) => {
    expect((await fixed(files)).notes[0]).toMatch(/^fixed 1 wildcard/);
  });

  it.each(readdirSync(FIXTURES))('%s', async (name) => {
    const cwd = folder();
    cpSync(join(FIXTURES, name), cwd, { recursive: true });
    const [file] = readdirSync(cwd);
    const { read, notes } = await fixed(
      {},
      {
        cwd,
        catalog: catalogOf(['a', 'b', 'c'].map((type) => `Microsoft.Hardware/${type}ers/delete`)),
      },
    );
    expect(read(file)).toBe(readFileSync(join(FIXTURES, name, file), 'utf8'));
    expect(notes).toEqual([expect.stringMatching(/constrained|counts or checks/)]);
  });
});

describe('a formatted file stays formatted', () => {
  const body = (...lines) => resource('A', lines.join('\n    '));

  it.each(['\n', '\r\n'])('where comments are lined up', async (lineEnd) => {
    const list = (...lines) => body('actions = [', ...lines, ']').replaceAll('\n', lineEnd);
    const { read } = await fixed({
      'a.tf': list(`  "${OTHER}", # one`, `  "${WIDE}",  # two`, `  "${OTHER}", # three`),
    });
    expect(read('a.tf')).toBe(
      list(
        `  "${OTHER}", # one`,
        `  "${APP}",`,
        `  "${WORK}", # two`,
        `  "${OTHER}",        # three`,
      ),
    );
  });

  it('where an opened list parts lines whose `=` were lined up', async () => {
    const { read } = await fixed({
      'a.tf': body(
        'not_actions      = []',
        `actions          = ["${WIDE}"]`,
        'not_data_actions = []',
      ),
    });
    expect(read('a.tf')).toBe(
      body(
        'not_actions = []',
        'actions = [',
        `  "${APP}",`,
        `  "${WORK}",`,
        ']',
        'not_data_actions = []',
      ),
    );
  });

  it('where a line of Bicep grows too long', async () => {
    const render = (items) => LAYOUTS.Bicep[1](items, []);
    const inline = render([]).replace(/\[\s+\]/, `['${OTHER}', '${WIDE}', '${OTHER}']`);
    expect((await fixed({ 'a.bicep': inline })).read('a.bicep')).toBe(
      render([OTHER, APP, WORK, OTHER]),
    );
  });
});
