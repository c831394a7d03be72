import { describe, expect, test } from 'vitest';
import { listsOf, read } from '../readers/reading.js';
import { folder } from '../support/folder.js';
import { tofu } from './terraform.js';

async function grantsOf(actions, files = {}, before = '') {
  const role = `resource "azurerm_role_definition" "r" {\n permissions { actions = ${actions} }\n}\n`;
  const { roles } = await read({ ...files, 'm/main.tf': before + role });
  expect(roles).toHaveLength(1);
  return [...(listsOf(roles[0]).actions ?? []), ...roles[0].unresolved.map(() => '…')].join(' ');
}

describe("a variable's type converts its value", () => {
  const cases = [
    ['list(string)', '[]', 'var.v != []'],
    ['list(string)', '[1, true]', 'var.v == tolist(["1", "true"])'],
    ['list(any)', '[1, "a"]', 'var.v[0] == "1"'],
    ['set(string)', '["b", "a", "b"]', 'join("", var.v) == "ab"'],
    ['map(string)', '{ a = true }', 'var.v.a != true && var.v != { a = "true" }'],
    ['map(any)', '{ a = true, b = "x" }', 'var.v.a == "true"'],
    ['tuple([string, bool])', '[1, "true"]', 'var.v == ["1", true]'],
    ['object({ a = number })', 'tomap({ a = "1" })', 'var.v == { a = 1 }'],
    ['any', '["a"]', 'var.v == ["a"]'],
    ['bool', '"1"', 'var.v == true'],
  ];
  const declaration = (type) => `variable "v" { type = ${type} }\n`;
  const call = (value, name) => `module "${name}" {\n source = "./${name}"\n v = ${value}\n}\n`;

  test.each(cases)('%s of %s: %s', async (type, value, holds) => {
    const files = { 'main.tf': call(value, 'm') };
    expect(await grantsOf(`${holds} ? ["yes"] : ["no"]`, files, declaration(type))).toBe('yes');
  });

  test.skipIf(!tofu)('as in OpenTofu', () => {
    const modules = cases.map(([type, , holds], i) => [
      `m${i}/main.tf`,
      `${declaration(type)}output "holds" { value = ${holds} }`,
    ]);
    const outputs = `output "all" { value = [${cases.map((_, i) => `module.m${i}.holds`)}] }`;
    const main = cases.map(([, value], i) => call(value, `m${i}`)).join('') + outputs;
    const cwd = folder({ ...Object.fromEntries(modules), 'main.tf': main });
    for (const args of [['get'], ['apply', '-auto-approve']])
      expect(tofu(args, { cwd }).status).toBe(0);
    const { stdout } = tofu(['output', '-json', 'all'], { cwd });
    expect(JSON.parse(stdout.trim().split('\n').at(-1))).toEqual(cases.map(() => true));
  });
});

test.each([
  ['try(concat(["a"], var.none), ["b"])', 'a? b?'],
  ['try(lower(var.none), "x") == "x" ? ["a"] : ["b"]', 'a? b?'],
  ['try(var.none ? ["a"] : ["b"], ["c"])', 'a? b? c?'],
  ['merge({ on = false }, var.required).on ? ["a"] : ["b"]', 'a? b?'],
  ['merge({ r = { l = ["a"] } }, var.required).r.l', 'a? …'],
  ['[concat(var.required ? ["a", "b"] : ["b", "a"], [])[0]]', 'a? b? b? a?'],
  ['[for i, v in compact([var.required ? "a" : "", "b"]) : v if i == 0]', 'a? b?'],
])('what an input may change goes both ways: %s', async (actions, expected) => {
  const variables = 'variable "required" {}\nvariable "none" { default = null }\n';
  expect(await grantsOf(actions, {}, variables)).toBe(expected);
});

test.each([
  ['coalescelist([for v in ["a"] : v if var.required], ["*"])', 'a? *?'],
  ['try([for v in (var.required ? ["a"] : ["b"]) : { a = "*" }[v]], [])', '*?'],
  ['try([for i in range(var.required ? 0 : 1) : ["*"][i]], [])', '*?'],
  ['try(formatlist("%s/*", flatten([["a"], var.required ? ["b"] : []])), [])', 'a/*? b/*?'],
  ['try(local.looked_up, [])', '*? …'],
  ['[for i in range(var.required ? 1 : 2) : ["a", "b"][i]]', 'a b?'],
  ['[for i in range(length(local.either)) : concat(local.either, [])[i]]', 'a? b? *?'],
  ['[for i in range(length(local.some)) : "${local.some[i]}/*"]', 'a/*? b/*?'],
])('a list that varies loses nothing that it may hold: %s', async (actions, expected) => {
  const before = `variable "required" {}
    locals { either = var.required ? ["a", "b"] : ["*"] }
    locals { some = [for v in ["a", "b"] : v if var.required] }
    locals { looked_up = [for v in (var.required ? ["a"] : ["b"]) : { a = "*" }[v]] }\n`;
  expect(await grantsOf(actions, {}, before)).toBe(expected);
});
