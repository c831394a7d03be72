import { describe, expect, it } from 'vitest';
import { bicepRole, grantsIn, rolesIn } from '../arm/reading.js';

const DECLARATIONS = `
param flag bool = false
param tier string = 'low'
param wanted array
param optional string[]?
var base = ['a/read', 'b/read']
var byTier = { low: ['a/read'], high: ['a/*'] }
var rows = [{ op: 'a/read', kind: 'x' }, { op: 'b/read', kind: 'y' }, { op: 'c/read', kind: 'x' }]
func reads(names string[]) string[] => map(names, n => '\${n}/read')
resource other 'Microsoft.Authorization/roleDefinitions@2022-04-01' existing = { name: 'x' }
`;

async function roleWith(actions) {
  const roles = await rolesIn({ 'main.bicep': DECLARATIONS + bicepRole(`actions: ${actions}`) });
  expect(roles).toHaveLength(1);
  return roles[0];
}

describe('a list that is known', () => {
  it.each([
    ["concat(base, ['c/read'])", 'a/read b/read c/read'],
    ["sys.union(base, ['b/read', 'c/read'])", 'a/read b/read c/read'],
    ["[...base, 'c/read']", 'a/read b/read c/read'],
    ["intersection(base, ['b/read'])", 'b/read'],
    ["items(intersection(byTier, { high: ['a/*'] }))[0].value", 'a/*'],
    ["[for (n, i) in ['a', 'b']: '${n}${i + 1}/read']", 'a1/read b2/read'],
    ['[for i in range(1, 2): rows[i].op]', 'b/read c/read'],
    ["map(filter(rows, r => r.kind == 'x'), (r, i) => r.op)", 'a/read c/read'],
    ['reduce(rows, [], (all, r) => [r.op, ...all])', 'c/read b/read a/read'],
    ['sort(base, (a, b) => a > b)', 'b/read a/read'],
    ['objectKeys(toObject(rows, r => r.op))', 'a/read b/read c/read'],
    ['[toObject(rows, r => r.kind, r => r.op).y]', 'b/read'],
    ['map(groupBy(rows, r => r.kind).x, r => r.op)', 'a/read c/read'],
    ["mapValues(byTier, l => [...l, 'z/read']).low", 'a/read z/read'],
    ['flatten(map(items(byTier), i => i.value))', 'a/* a/read'],
    ["reads(['x', 'y'])", 'x/read y/read'],
    ['[base[^1], first(base), last(base)]', 'b/read a/read b/read'],
    ['concat(skip(base, 1), take(base, 1))', 'b/read a/read'],
    ['byTier.?none.deeper ?? byTier.HIGH!', 'a/*'],
    ['[base[?7] ?? base[0]]', 'a/read'],
    ['optional ?? base', 'a/read b/read'],
    ['coalesce(null, base)', 'a/read b/read'],
    ["{ ...byTier, low: ['z/read'] }.low", 'z/read'],
    ['union({ a: { b: base } }, { a: { c: [] } }).a.b', 'a/read b/read'],
    ["shallowMerge([byTier, { low: ['z/read'] }]).low", 'z/read'],
    ["split('a/read, b/read', ', ')", 'a/read b/read'],
    ["[format('{1}/{0}', 'read', 'a'), replace('x/read', 'x', 'b')]", 'a/read b/read'],
    ["[toLower('A/Read'), trim(' b/read '), join(['c', 'read'], '/')]", 'a/read b/read c/read'],
    ["[substring('xa/readx', 1, 6), '${padLeft(7, 2, '0')}/read']", 'a/read 07/read'],
    ['json(\'["a/read"]\')', 'a/read'],
    ['base64ToJson(base64(string(base)))', 'a/read b/read'],
    ["array(any('a/read'))", 'a/read'],
    ["contains(byTier, 'LOW') && !empty(base) && 7 / 2 == 3 ? base : ['*']", 'a/read b/read'],
    ["indexOf(base, 'b/read') == max(0, min([1, 2])) ? base : ['*']", 'a/read b/read'],
    ["startsWith('Ab', 'a') && 'A' =~ 'a' && contains('abc', 'b') ? base : ['*']", 'a/read b/read'],
    ["['\\u{61}/read']", 'a/read'],
    ["[$'''${base[0]}''', $$'''$${base[1]}''']", 'a/read b/read'],
  ])('%s', async (expression, patterns) => {
    expect(await roleWith(expression)).toEqual({ name: 'R', actions: patterns.split(' ') });
  });
});

describe('a list that a deployment picks', () => {
  it.each([
    ["flag ? ['*'] : base", 'a/read? b/read? *?'],
    ["concat(base, flag ? ['*'] : [])", 'a/read b/read *?'],
    ['byTier[tier]', 'a/read? a/*?'],
    ['byTier[environment().name]', 'a/read? a/*?'],
    ['filter(base, b => b != tier)', 'a/read? b/read?'],
  ])('%s', async (expression, patterns) => {
    expect(await roleWith(expression)).toEqual({ name: 'R', actions: patterns.split(' ') });
  });

  it('tries each value that a required parameter allows', async () => {
    const text = `@allowed(['a', 'b'])\nparam p string${bicepRole("actions: ['${p}/*']")}`;
    expect(await rolesIn({ 'a.bicep': text })).toEqual([{ name: 'R', actions: ['a/*?', 'b/*?'] }]);
  });
});

describe('a list that is partly unknown', () => {
  it.each([
    ['wanted', 'input wanted: wanted is a required input'],
    [
      'other.properties.permissions[0].actions',
      'other.properties.permissions[0].actions: it comes from a deployed resource',
    ],
    [
      "['Microsoft.${uniqueString('x')}/*']",
      "Microsoft.${uniqueString('x')}/*: the result of uniqueString() is not known before deployment",
    ],
    [
      "loadJsonContent('gone.json')",
      "loadJsonContent('gone.json'): gone.json cannot be read: no such file or folder",
    ],
    ['nowhere', 'nowhere: nowhere is not declared'],
  ])('%s', async (expression, gap) => {
    expect(await roleWith(`union(base, ${expression})`)).toEqual({
      name: 'R',
      actions: ['a/read', 'b/read'],
      unresolved: [gap],
    });
  });
});

describe('a loaded file', () => {
  const data = {
    roles: [
      { name: 'one', ops: ['a/read'] },
      { name: 'two', ops: ['b/read'] },
    ],
  };
  it.each([
    ["loadJsonContent('d/r.json').roles[1].ops", ['d/r.json:12 b/read']],
    ["json(loadTextContent('d/r.json')).roles[0].ops", ['d/r.json:6 a/read']],
    ["loadJsonContent('d/r.json', 'roles[0].ops')", ['d/r.json:6 a/read']],
    ["loadJsonContent('d/r.json', '$.roles[?(@.name == \\'two\\')].ops')", ['d/r.json:12 b/read']],
    ["loadJsonContent('d/r.json', '$..ops[*]')", ['d/r.json:6 a/read', 'd/r.json:12 b/read']],
    ["loadYamlContent('./d/r.yaml').ops", ['d/r.yaml:2 c/read']],
    ["json('''\n[\n  \"d/read\"\n]''')", ['main.bicep:6 d/read']],
  ])('%s keeps the place of each literal', async (expression, places) => {
    const files = { 'd/r.json': data, 'd/r.yaml': 'ops:\n  - c/read\n' };
    const main = bicepRole(`actions: ${expression}`);
    expect(await grantsIn({ ...files, 'main.bicep': main })).toEqual(places);
  });
});

describe('expansion without end', () => {
  it.each([
    ['var a = b\nvar b = a', /cycle/],
    ['func f(n int) array => concat(f(n), f(n))\nvar a = f(1)', /limit/],
    ["var a = [for i in range(0, 2000000000): '${i}/read']", /limit/],
    ["var a = reduce(range(0, 99), ['a/read'], (all, i) => concat(all, all))", /limit/],
  ])('%s stops with a reason', async (declarations, reason) => {
    const [role] = await rolesIn({ 'a.bicep': declarations + bicepRole("actions: ['*', ...a]") });
    expect(role.actions).toContain('*');
    expect(role.unresolved[0]).toMatch(reason);
  });
});
