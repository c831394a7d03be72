import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { lint } from '../../src/lint/lint.js';
import { reportOf } from '../../src/report/json.js';
import { complete } from '../support/lint.js';

const PROGRAMS = join(import.meta.dirname, 'fixtures/programs');

/** The lists that Terraform or Bicep's evaluator gave for each program. */
const truth = JSON.parse(readFileSync(join(PROGRAMS, 'truth.json'), 'utf8'));

/** A file that is missing may be written before deployment. */
const UNKNOWN = { 'tf-try-missing-file': 'deny.json cannot be read' };

test.each(Object.entries(truth))('%s is read as its language reads it', async (name, lists) => {
  const { roles, findings } = reportOf(
    await lint({ cwd: join(PROGRAMS, name), catalog: complete }),
  );
  expect(findings.filter(({ severity }) => severity === 'error')).toEqual([]);
  expect(roles).toHaveLength(1);
  expect(roles[0].permissions).toMatchObject([lists]);
  const gaps = findings.filter(({ rule }) => rule === 'unresolved-expression');
  expect(gaps.map(({ message }) => message)).toEqual(
    name in UNKNOWN ? [expect.stringContaining(UNKNOWN[name])] : [],
  );
});
