import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readRoles } from '../../src/lint/files/read-roles.js';
import { findFiles } from '../../src/lint/files/walk.js';
import { LISTS } from '../../src/roles/role.js';
import { hasShared, shared } from '../support/shared.js';

// The cases that are source code are not kept in ../shared: its restore.py writes them to a folder.
const RESTORED = process.env.OVERREACH_CORPUS;
const CASES = hasShared ? JSON.parse(readFileSync(shared('corpus/cases.json'), 'utf8')) : {};

/** Cases that are not static only because an input picks among lists that are all written out. */
const WHOLLY_WRITTEN = ['Azure__accelerator-bootstrap-modules', 'Azure__avdaccelerator'];

describe.skipIf(!hasShared)('role files from public repositories', () => {
  test('there are cases to read', () => {
    expect(Object.keys(CASES).length).toBeGreaterThan(0);
  });

  for (const [name, expected] of Object.entries(CASES)) {
    const folder = [shared('corpus', name), RESTORED && join(RESTORED, name)].find(
      (path) => path && existsSync(path),
    );

    test.skipIf(!folder && !RESTORED)(`${name} yields its patterns`, async () => {
      const { roles, unreadable } = await readRoles(folder, findFiles(folder, ['.'], {}));
      expect(unreadable).toEqual([]);
      for (const list of LISTS) {
        const texts = roles.flatMap(({ blocks }) => blocks.flatMap((block) => block[list]));
        const found = [...new Set(texts.map(({ text }) => text))].sort();
        const wanted = [...new Set(expected.patterns[list])].sort();
        expect(found).toEqual(expected.static ? wanted : expect.arrayContaining(wanted));
      }
      const gaps = roles.flatMap(({ unresolved }) => unresolved);
      // A reusable module beside its data may still wait for a caller's input.
      if (expected.static) expect(gaps.filter(({ input }) => !input)).toEqual([]);
      else if (!WHOLLY_WRITTEN.includes(name)) expect(gaps.length).toBeGreaterThan(0);
    });
  }
});
