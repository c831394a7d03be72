import { describe, expect, test } from 'vitest';
import { textOf } from '../../../src/source/source.js';
import { listsOf, read } from '../reading.js';

const PRELUDE = `
variable "required" {}
variable "flag" { default = false }
variable "env" { default = "dev" }
variable "none" { default = null }
variable "some" { default = ["s1", "s2"] }
variable "role" { default = { actions = ["r1"] } }
locals {
  p     = "P"
  by    = { dev = ["d"], prod = ["p"] }
  items = [{ n = "a", l = ["a1", "a2"] }, { n = "b", l = ["b1"] }]
}`;

async function roleWith(expression, more = '') {
  const { roles, unreadable } = await read({
    'main.tf': `resource "azurerm_role_definition" "r" {\n permissions {\n actions = ${expression}\n }\n}\n${more}`,
    'prelude.tf': PRELUDE,
  });
  expect(unreadable).toEqual([]);
  expect(roles).toHaveLength(1);
  return roles[0];
}

const actionsOf = (role) => (listsOf(role).actions ?? []).join(' ');

describe('an expression that can be worked out', () => {
  test.each([
    ['["a", /* c */ "b", # d\n "*/read", // e\n]', 'a b */read'],
    ['["${local.p}/*", "*/read", "${local.p}//x", "${local.p}#y"]', 'P/* */read P//x P#y'],
    ['["a\\u002fb", "é${local.p}😀", "z"]', 'a/b éP😀 z'],
    ['"${["a"]}"', 'a'],
    ['[replace("a$$${", "$${", "b"), "c\\\\", "$", "%", "\\""]', 'a$b c\\ $ % "'],
    ['["%{ if true }a%{ else }b%{ endif }", "%{ for x in [1, 2] ~} ${x}%{ endfor }"]', 'a 12'],
    ['split("\\n", trimspace(<<-E\n   a\n   b\n  E\n))', 'a b'],
    ['true ? ["a"] : false ? ["b"] : ["c"]', 'a'],
    ['false ? ["a"] : true ? ["b"] : ["c"]', 'b'],
    ['(true ? false : true) ? ["a"] : ["b"]', 'b'],
    ['1 + 2 * 3 == 7 && !(1 > 2) || var.required ? ["a"] : ["b"]', 'a'],
    ['10 - 2 - 3 == 5 && -1 < 0 && 7 % 4 == 3 ? ["a"] : ["b"]', 'a'],
    ['false && var.required ? ["a"] : ["b"]', 'b'],
    ['local.items[*].n', 'a b'],
    ['local.items[*].l[0]', 'a1 b1'],
    ['[local.items.*.n[1], local.items.0.n]', 'b a'],
    ['var.none[*]', ''],
    ['flatten([for i in local.items : i.l if i.n != "b"])', 'a1 a2'],
    ['[for k, v in local.by : "${k}/${v[0]}"]', 'dev/d prod/p'],
    ['[for k, v in toset(["a"]) : k]', 'a'],
    ['{ for i in local.items : "k" => i.n... }["k"]', 'a b'],
    ['{ (local.p) = ["a"], "q" : ["b"] }.P', 'a'],
    ['concat([["a"], ["b"]]...)', 'a b'],
    ['distinct(concat(["a", "b"], ["a"]))', 'a b'],
    ['compact(["a", "", null])', 'a'],
    ['setunion(["a"], ["b", "a"])', 'a b'],
    ['setsubtract(["a", "b"], ["a"])', 'b'],
    ['setintersection(["a", "b"], ["b", "c"])', 'b'],
    ['[for p in setproduct(["a", "b"], ["r"]) : join("/", p)]', 'a/r b/r'],
    ['[tolist(toset(["b", "a"]))[0]]', 'a'],
    ['reverse(sort(["b", "a", "c"]))', 'c b a'],
    ['slice(["a", "b", "c"], 1, 2)', 'b'],
    ['chunklist(["a", "b", "c"], 2)[1]', 'c'],
    ['[element(["a", "b"], 3), one(["c"]), ["x", "y"][index(["p", "q"], "q")]]', 'b c y'],
    ['[for i in range(length(var.some)) : var.some[i]]', 's1 s2'],
    ['[for i in range(1, 6, 2) : "n${i}"]', 'n1 n3 n5'],
    ['merge({ a = ["x"] }, null, { a = ["y"] }).a', 'y'],
    ['concat(keys(local.by), flatten(values(local.by)))', 'dev prod d p'],
    ['zipmap(["a", "b"], [["x"], ["y"]]).b', 'y'],
    ['lookup(local.by, "test", ["z"])', 'z'],
    ['try(var.role.missing, local.by.missing, var.role.actions, ["z"])', 'r1'],
    ['try([local.by.missing], ["z"])', 'z'],
    ['can(local.by.dev) && !can(local.by.x) ? ["a"] : ["b"]', 'a'],
    ['coalesce(var.none, ["a"])', 'a'],
    ['coalescelist([], ["a"])', 'a'],
    ['contains(["a"], "a") && alltrue([true]) && !anytrue([]) ? ["a"] : ["b"]', 'a'],
    ['[format("%s/%[1]s/%02d%%", "a", 7)]', 'a/a/07%'],
    ['formatlist("%s/%s/%s", local.p, ["a", "b"], ["r", "w"])', 'P/a/r P/b/w'],
    ['[replace("a/read", "read", "write"), replace("a/b", "/(\\\\w)$/", "x$1")]', 'a/write a/xb'],
    ['[replace("a${local.p}", "aP", "b")]', 'b'],
    ['[regex("^[^/]+", "a/b"), regexall("/(\\\\w)", "a/b/c")[1][0]]', 'a c'],
    ['[lower("A"), upper("b"), title("c"), substr("abcd", 1, 2), trim("?e?", "?")]', 'a B C bc e'],
    ['[trimprefix("ab", "a"), trimsuffix("ab", "b"), chomp("c\\n"), basename("d/e")]', 'b a c e'],
    ['jsondecode(jsonencode({ a = ["x"] })).a', 'x'],
    ['jsondecode("[\\"a\\", \\"${local.p}/b\\"]")', 'a P/b'],
    ['yamldecode("- a\\n- b")', 'a b'],
    ['core::concat(["a"], nonsensitive(sensitive(["b"])))', 'a b'],
    ['{ __proto__ = ["a"], constructor = ["b"] }["__proto__"]', 'a'],
  ])('%s', async (expression, expected) => {
    const role = await roleWith(expression);
    expect(role.unresolved).toEqual([]);
    expect(actionsOf(role)).toBe(expected);
  });
});

describe('a condition that a deployment decides', () => {
  test.each([
    ['var.flag ? ["a"] : ["b"]', 'b? a?'],
    ['var.required ? ["a", "c"] : ["b", "c"]', 'a? c b? c?'],
    ['concat(["a"], var.env == "prod" ? ["b"] : [])', 'a b?'],
    ['flatten(["a", var.flag ? ["b"] : []])', 'a b?'],
    ['compact(["a", var.flag ? "b" : ""])', 'a b?'],
    ['length(var.some) > 5 ? ["a"] : ["b"]', 'b? a?'],
    ['contains([lower(var.env)], "prod") ? ["a"] : ["b"]', 'b? a?'],
    ['["x/${var.flag ? "a" : "b"}"]', 'x/b? x/a?'],
    ['local.by[var.env]', 'd? p?'],
    ['lookup(local.by, terraform.workspace, ["z"])', 'd? p? z?'],
    ['[for a in ["a", "b"] : a if a == var.env]', 'a? b?'],
    ['setsubtract(["a", "b"], var.required)', 'a? b?'],
    ['try(merge({}, var.flag ? { l = ["a"] } : {}).l, [])', 'a?'],
    ['var.none != null ? var.none.actions : ["a"]', 'a'],
    ['try({ l = (var.flag ? { l = ["a"] } : {}).l }, { l = ["b"] }).l', 'a? b?'],
    ['var.flag ? [] : var.some', 's1? s2?'],
    ['var.some != null && !var.flag ? var.some : []', 's1? s2?'],
    ['length(var.some) > 0 ? var.some : null', 's1 s2'],
    ['can(var.role.actions) ? var.role.actions : []', 'r1'],
  ])('%s', async (expression, expected) => {
    const role = await roleWith(expression);
    expect(role.unresolved).toEqual([]);
    expect(actionsOf(role)).toBe(expected);
  });
});

describe('what cannot be known is reported at its expression, and the rest is kept', () => {
  test.each([
    ['concat(["a"], data.x.y.z)', 'a', 'data.x.y.z', /data source/, false],
    ['concat(["a"], var.required)', 'a', 'var.required', /required input/, true],
    ['["a", "Microsoft.${var.required}/*"]', 'a', 'Microsoft.${var.required}/*', /input/, false],
    ['distinct(flatten([["a"], module.far.out]))', 'a', 'module.far.out', /module\.far/, false],
    ['["a", provider::x::f("b")]', 'a', 'provider::x::f("b")', /provider::x::f/, false],
    ['merge({ l = ["a"] }, var.required).l', 'a?', 'var.required', /required input/, true],
    ['try(data.x.y.z, ["a"])', 'a?', 'data.x.y.z', /data source/, false],
    ['local.by.missing', '', 'local.by.missing', /no key "missing"/, false],
    ['jsondecode(file("gone.json"))', '', 'jsondecode(file("gone.json"))', /gone\.json/, false],
    ['concat(["a"], toString())', 'a', 'toString()', /toString/, false],
  ])('%s', async (expression, known, place, reason, input) => {
    const role = await roleWith(expression);
    expect(actionsOf(role)).toBe(known);
    expect(role.unresolved.map((gap) => [textOf(gap.span), gap.input === true])).toEqual([
      [place, input],
    ]);
    expect(role.unresolved[0].reason).toMatch(reason);
  });
});

describe('runaway evaluation ends with its reason, and what is written out is still checked', () => {
  const chain = (count, first, next) =>
    `locals {\n x0 = ${first}\n${Array.from({ length: count }, (_, i) => ` x${i + 1} = ${next(`local.x${i}`)}`).join('\n')}\n}`;
  test.each([
    ['a cycle', 'local.x', 'locals {\n x = local.y\n y = local.x\n}', /cycle/],
    ['a doubling list', 'local.x40', chain(40, '["b"]', (x) => `concat(${x}, ${x})`), /limit/],
    ['a doubling tree', 'flatten(local.x40)', chain(40, '[]', (x) => `[${x}, ${x}]`), /limit/],
    ['a doubling string', '[local.x40]', chain(40, '"b"', (x) => `"\${${x}}\${${x}}"`), /limit/],
    ['a long chain', 'local.x3000', chain(3000, '["b"]', (x) => x), /limit/],
    ['deep brackets', `flatten(${'['.repeat(3000)}${']'.repeat(3000)})`, '', /limit/],
    [
      'nested loops',
      'flatten([for a in range(999) : [for b in range(999) : [for c in range(999) : c if false]]])',
      '',
      /limit/,
    ],
    ['many splats', `local.items${'[*].l'.repeat(3000)}`, '', /limit/],
    ['deep directives', `["${'%{if true}'.repeat(3000)}a${'%{endif}'.repeat(3000)}"]`, '', /limit/],
    ['a huge product', 'setproduct(range(999), range(999), range(999))', '', /limit/],
    ['many alternatives', `["${'${var.flag ? "a" : "b"}'.repeat(30)}"]`, '', /limit/],
    ['a pattern that would backtrack', `[regex("(a+)+$", "${'a'.repeat(60)}!")]`, '', /nothing/],
    ['a huge regular expression', `[regex("${'a{999}'.repeat(400)}", "a")]`, '', /limit/],
  ])('%s', async (_, expression, locals, reason) => {
    const role = await roleWith(`concat(["*"], ${expression})`, locals);
    expect(listsOf(role).actions).toContain('*');
    expect(role.unresolved[0].reason).toMatch(reason);
  });
});
