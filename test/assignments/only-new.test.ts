import { expect, it } from 'vitest';
import { GROUP, listing } from '../support/assignments.js';
import { overreach } from '../support/cli.js';
import { folder, role } from '../support/folder.js';
import { commit, repository } from '../support/git.js';

function since(before, after, format = 'json') {
  const cwd = repository(folder(), before);
  commit(cwd, after);
  return overreach(['lint', '--base', 'HEAD~', '--catalog', 'bundled', '-f', format], { cwd })
    .stdout;
}

const flagged = (before, after) =>
  JSON.parse(since(before, after))
    .findings.filter(({ rule }) => rule === 'privileged-assignment')
    .flatMap(({ principals }) => principals);

it('keeps the privileged assignments that a change brings or widens, and no others', () => {
  const before = listing(
    ['old', 'Owner'],
    ['wider', 'Owner', GROUP],
    ['narrower', 'Owner'],
    ['raised', 'Reader'],
  );
  const after = listing(
    ['new', 'Owner'],
    ['old', 'Owner'],
    ['wider', 'Owner'],
    ['narrower', 'Contributor'],
    ['raised', 'Contributor'],
  );
  expect(flagged({ 'a.json': before }, { 'a.json': after })).toEqual(['new', 'wider', 'raised']);
});

it('counts an untouched assignment as new once its role can assign roles', () => {
  const defined = (...actions) => ({ 'role.json': role(actions, { Name: 'Ops' }) });
  const before = { 'a.json': listing(['ops', 'Ops']), ...defined('Microsoft.Web/sites/read') };
  expect(flagged(before, defined('Microsoft.Authorization/roleAssignments/write'))).toEqual([
    'ops',
  ]);
});

it('says that newly excluded assignments are no longer checked, not that they are gone', () => {
  const text = since(
    { 'x/a.json': listing(['ops', 'Owner']) },
    { '.overreach.yml': 'exclude: x', 'x/b.json': listing(['dev', 'Owner']) },
    'text',
  );
  expect(text).toContain('The assignments in x/a.json are no longer checked');
  expect(text).toContain('The assignments in x/b.json are no longer checked');
  expect(text).not.toContain('loses');
});
