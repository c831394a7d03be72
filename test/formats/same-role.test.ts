import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { lint } from '../../src/lint/lint.js';
import { reportOf } from '../../src/report/json.js';
import { complete } from '../support/lint.js';

const fixtures = join(import.meta.dirname, 'fixtures');

async function reportFor(format) {
  return reportOf(await lint({ cwd: join(fixtures, format), catalog: complete }));
}

function placeless({ roles, findings }) {
  return {
    roles: roles.map(({ name, complete, permissions, effective }) => ({
      name,
      complete,
      permissions,
      effective,
    })),
    findings: findings
      .map(({ rule, severity, pattern, message }) => `${severity} ${rule} ${pattern} ${message}`)
      .sort(),
  };
}

it.each(readdirSync(fixtures))(
  'gives the same findings for the role in %s, each on its literal',
  async (format) => {
    const report = await reportFor(format);
    expect(placeless(report)).toEqual(placeless(await reportFor('json')));
    expect(report.findings).toHaveLength(4);
    for (const { file, line, column, endColumn, pattern } of report.findings) {
      const lines = readFileSync(join(fixtures, format, file), 'utf8').split('\n');
      expect(lines[line - 1].slice(column - 1, endColumn - 1)).toBe(pattern);
    }
  },
);
