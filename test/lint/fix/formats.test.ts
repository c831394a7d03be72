import { parse as parseHcl } from '@cdktf/hcl2json';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { edited } from '../../../src/lint/fix/edit.js';
import { withFixes } from '../../../src/lint/fix/offer.js';
import { lint } from '../../../src/lint/lint.js';
import { folder, write } from '../../support/folder.js';
import { regexOf } from '../../support/regex.js';
import { LAYOUTS } from './layouts.js';
import { APP, CATALOG, ENTRIES, fixed, OTHER, resource, WIDE, WORK } from './world.js';

const NAMES = ENTRIES.filter(({ name, plane }) => plane !== 'data' && !/Huge/.test(name)).map(
  ({ name }) => name,
);
const name = fc.constantFrom(...NAMES);
const wildcard = fc.tuple(name, fc.nat(16), fc.nat(14)).map(([text, head, tail]) => {
  const prefix = text.slice(0, 11 + head);
  return `${prefix}*${text.slice(Math.max(prefix.length, text.length - tail))}`;
});
const pattern = fc.oneof(wildcard, name);

/** Matching by regular expression, which shares nothing with the index. */
function grantedBy(actions, notActions) {
  const tests = (list) => list.map(regexOf);
  const [grants, exclusions] = [tests(actions), tests(notActions)];
  return NAMES.filter((n) => grants.some((r) => r.test(n)) && !exclusions.some((r) => r.test(n)));
}

async function parse(file, text) {
  if (file.endsWith('.json')) JSON.parse(text);
  if (file.endsWith('.yml')) parseYaml(text);
  if (file.endsWith('.tf')) await parseHcl(file, text);
}

describe.each(Object.entries(LAYOUTS))('in %s', (_, [file, render]) => {
  it.each([
    ['first', [], [OTHER], '\n'],
    ['last', [OTHER], [], '\r\n'],
    ['only', [], [], '\n'],
  ])('writes the %s item as the author would have', async (place, head, tail, lineEnd) => {
    const text = (items) => render([...head, ...items, ...tail], []).replaceAll('\n', lineEnd);
    const { read } = await fixed({ [file]: text([WIDE]) });
    // A list of one shows no separator to follow.
    const loose = (written) => (place === 'only' ? written.replaceAll(', ', ',') : written);
    expect(loose(read(file))).toBe(loose(text([APP, WORK])));
  });

  it('leaves a file that parses and grants the same, whichever fixes are applied', async () => {
    const cwd = folder();
    const lintOf = (text) => {
      write(cwd, { [file]: text });
      return lint({ cwd, catalog: CATALOG });
    };
    let applied = 0;
    const property = fc.asyncProperty(
      fc.tuple(wildcard, fc.array(pattern, { maxLength: 3 })),
      fc.array(pattern, { maxLength: 2 }),
      fc.infiniteStream(fc.boolean()),
      async ([first, rest], notActions, coins) => {
        const actions = [first, ...rest];
        const { findings } = await withFixes(await lintOf(render(actions, notActions)));
        expect(findings.map(({ help }) => help).join()).not.toMatch(/be shown|not an item/);
        const expected = grantedBy(actions, notActions);
        const fixes = findings.flatMap(({ fix }) => fix ?? []);
        const some = fixes.filter(() => coins.next().value);
        const narrower = findings.flatMap((finding) => finding.narrower ?? []).map((fix) => [fix]);
        for (const chosen of [fixes, some, ...narrower].filter((list) => list.length > 0)) {
          const { text } = edited(chosen.map(({ edit }) => edit)).get(file);
          await parse(file, text);
          const after = await lintOf(text);
          const [block] = after.roles[0].role.blocks;
          const texts = (list) => list.map((p) => p.text);
          const dropped = chosen.flatMap((fix) => fix.dropped);
          expect(grantedBy(texts(block.actions), texts(block.notActions))).toEqual(
            expected.filter((operation) => !dropped.includes(operation)),
          );
          const written = chosen.flatMap(({ patterns }) => patterns).filter((p) => p.includes('*'));
          const flagged = after.findings.filter(
            ({ placed, severity }) =>
              severity !== 'notice' && written.includes(placed?.pattern.text),
          );
          expect(flagged).toEqual([]);
          applied++;
        }
      },
    );
    await fc.assert(property, { seed: 4, numRuns: 25 });
    expect(applied).toBeGreaterThan(10);
  });
});

describe('layout', () => {
  it('keeps comments', async () => {
    const text = (items) =>
      resource('A', `actions = [ # what\n      /* one */\n      ${items}, # why\n    ]`);
    const { read } = await fixed({ 'a.tf': text(`"${WIDE}"`) });
    expect(read('a.tf')).toBe(text(`"${APP}",\n      "${WORK}"`));
  });

  it('opens a list of one onto several lines', async () => {
    const bicep = LAYOUTS.Bicep[1];
    const { read } = await fixed({
      'a.tf': resource('A', `actions     = ["${WIDE}"] # why\n    not_actions = []`),
      'b.bicep': bicep([WIDE], []).replace(/\[\s+('.*')\s+\]/, '[$1]'),
    });
    const list = `[\n      "${APP}",\n      "${WORK}",\n    ]`;
    expect(read('a.tf')).toBe(resource('A', `actions = ${list} # why\n    not_actions = []`));
    expect(read('b.bicep')).toBe(bicep([APP, WORK], []));
  });
});
