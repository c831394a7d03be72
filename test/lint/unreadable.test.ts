import { expect, it, vi } from 'vitest';
import { role } from '../support/folder.js';
import { lintFiles } from '../support/lint.js';

// File modes close nothing to root, which is who runs many CI jobs.
vi.mock('node:fs', async (original) => {
  const fs = await original();
  const closing =
    (call) =>
    (path, ...rest) => {
      if (/closed[^/]*$/.test(String(path))) throw Object.assign(new Error(), { code: 'EACCES' });
      return call(path, ...rest);
    };
  return { ...fs, openSync: closing(fs.openSync), readdirSync: closing(fs.readdirSync) };
});

it('reports a file and a folder that it may not read, and checks the rest', async () => {
  const files = { 'closed.json': role([]), 'closed/a.json': role([]), 'wide.json': role(['*']) };
  const denied = { rule: 'unreadable-file', message: expect.stringContaining('permission denied') };
  expect((await lintFiles(files)).findings).toMatchObject([
    { file: 'closed.json', ...denied },
    { file: 'closed/', ...denied },
    { file: 'wide.json', rule: 'wildcard-overreach' },
  ]);
});

it('names the encoding where a legacy code page breaks a file', async () => {
  // In Shift JIS these two bytes are one character. The second is also a backslash.
  const text = JSON.stringify(role(['*'], { Name: 'X x' })).replace('X', '\x95\x5c');
  const { findings } = await lintFiles({ 'a.json': Buffer.from(text, 'latin1') });
  expect(findings).toMatchObject([
    { rule: 'unreadable-file', details: [expect.stringContaining('save it as UTF-8')] },
  ]);
});

it('ends the finding on an unclosed comment where the file ends', async () => {
  const text = '{ "Actions": ["Microsoft.Web/*", /* a';
  const { findings } = await lintFiles({ 'a.json': text });
  expect(findings).toMatchObject([{ rule: 'unreadable-file', endColumn: text.length + 1 }]);
});
