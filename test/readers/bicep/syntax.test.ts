import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseBicep } from '../../../src/readers/bicep/parse.js';
import { UTF8 } from '../../../src/source/encoding.js';
import { bicepRole, read, rolesIn } from '../arm/reading.js';

const errorsIn = (text) =>
  parseBicep({ path: 'a.bicep', text, encoding: UTF8 }).flatMap((s) => s.error?.message ?? []);

const LANGUAGE = [
  "targetScope = 'subscription'",
  "metadata info = { 'a-b': 1, for: -2, resource: true }",
  "extension 'br:example.test/graph:1' with { a: 1 } as graph",
  'extension microsoftGraph',
  "import 'kubernetes@1.0.0' with { namespace: 'a' } as k8s",
  "import {\n  a\n  b as c, 'd-e' as f\n} from 'lib.bicep'",
  "import * as lib from 'lib.bicep'",
  "using 'main.bicep' with { mode: 'deployment' }",
  'using none',
  "extends 'base.bicepparam'",
  "@sys.description('''\nIt's long.''''')\n@minLength(1)\nparam a string = 'it\\'s $5 \\${x}'",
  "param a\n  | 'x'\n  | 'y' = 'x'",
  "param a resourceInput<'Microsoft.Web/sites@2024-04-01'>.properties.*[*]?",
  "@discriminator('k')\ntype t = { k: 'a', *: string } | { @secure()\n k: 'b'? }",
  'type t = (-1 | 2 | null)[][]\ntype u = [string, lib.t.a]!',
  "var a string[] = [\n  'x' // one\n  /* two */ 'y',\n  -1\n  -2\n  []\n  (3)\n]",
  'var a = b\n  ? c.?d[?^1]!.e\n  : !f || g % 2 >= 1',
  "var a = { '${b}-${{ c: '}' }.c}': 1 }",
  'var a = map(\n  b,\n  () => 1\n)',
  'func f(\n  a int,\n  b { c: string }?\n) string? =>\n  null',
  "#disable-next-line BCP081\nresource a 'A.b/c@1' = [\n  for (x, i) in y: if (z) {\n    @batchSize(1)\n    resource d 'e' existing = { name: 'f' }\n    #disable-next-line x\n    g: h::d.listKeys().k\n  }\n]",
  "module a 'b.bicep' = if (c) {}",
  "output a resource 'A.b/c@1' = b",
  "assert a = b == 1\ntest c 'd.bicep' = {}",
];

describe('the parser', () => {
  it.each(LANGUAGE)('reads %j', (text) => {
    expect(errorsIn(text)).toEqual([]);
    expect(errorsIn(text.replaceAll('\n', '\r\n'))).toEqual([]);
  });

  it.each([
    ["var a = 'b", 'this string has no closing quote'],
    ["var a = '''b", "this string has no closing '''"],
    ["var a = 'b\\c'", 'this backslash escapes nothing'],
    ['var a = "b"', 'the character " cannot stand here; strings need straight single quotes'],
    ['var a = 1 /* b', 'this comment is never closed'],
    ["var a = ['b' 'c']", 'a comma, a new line or "]" is expected here'],
    ['var a = {', '"}" is expected before the end of the file'],
    [`var a = ${'['.repeat(50_000)}`, 'it nests deeper than the limit of 200'],
    [`var a = ${'!'.repeat(50_000)}b`, 'it nests deeper than the limit of 200'],
    [`var a = b${'.c'.repeat(50_000)}`, 'it nests deeper than the limit of 200'],
    [`type a = ${'('.repeat(50_000)}`, 'it nests deeper than the limit of 200'],
  ])('names the cause of error %#', (text, cause) => {
    expect(errorsIn(text)).toEqual([cause]);
  });

  it('reads a string of millions of characters', () => {
    expect(errorsIn(`var a = '${'$a'.repeat(3_000_000)}'`)).toEqual([]);
  });

  it('survives any cut through the language', async () => {
    const whole = `${LANGUAGE.join('\n')}${bicepRole('actions: a')}`;
    const offset = fc.nat(whole.length);
    const property = fc.asyncProperty(offset, offset, async (from, to) => {
      const text = whole.slice(0, from) + whole.slice(to);
      const { roles, unreadable } = await read({ 'a.bicep': text });
      for (const { span } of [...roles, ...unreadable]) {
        expect(span.end).toBeLessThanOrEqual(text.length);
        expect(span.start).toBeLessThanOrEqual(span.end);
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe('a syntax error', () => {
  const role = bicepRole("actions: ['*']");

  it.each([
    'var a = {\n  b: [1 2\n',
    "widget a ~ 'b\n",
    "@description('a'\nparam b string\n",
    "resource a 'A.b/c@1' = {\n  b: ???\n  // actions: ['Microsoft.Web/*']\n}\n",
  ])('in %j is passed over in silence', async (broken) => {
    expect(await rolesIn({ 'a.bicep': broken + role + broken })).toEqual([
      { name: 'R', actions: ['*'] },
    ]);
  });

  it('in a definition is reported, and the next definition is still read', async () => {
    expect(await rolesIn({ 'a.bicep': bicepRole("actions: ['a/read]") + role })).toEqual([
      { name: 'R', actions: ['*'] },
      'a.bicep:4 this string has no closing quote',
    ]);
  });

  it('that swallows a definition is reported', async () => {
    expect(await rolesIn({ 'a.bicep': `/* note${role}` })).toEqual([
      'a.bicep:1 this comment is never closed',
    ]);
  });

  it('in a variable that a role needs leaves the role unresolved', async () => {
    const [{ unresolved }] = await rolesIn({ 'a.bicep': `var a = [;]${bicepRole('actions: a')}` });
    expect(unresolved).toEqual([';: line 1 cannot be parsed: a value is expected here']);
  });
});
