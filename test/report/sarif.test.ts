import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { describe, expect, it } from 'vitest';
import { sarifReport } from '../../src/report/sarif.js';
import { APP, offered, WIDE, WORK } from '../lint/fix/world.js';
import { folder, role } from '../support/folder.js';

// The schema is in draft 4, and uses nothing of it that has changed but these two keys.
const { $schema, id, ...schema } = createRequire(import.meta.url)(
  '@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json',
);
const URI = /^(?:[\w\-.~:/?#@!$&'()*+,;=]|%[0-9A-F]{2})*$/;
const formats = { uri: URI, 'uri-reference': URI, 'date-time': true };
const validate = new Ajv({ strict: false, unicodeRegExp: false, formats }).compile(schema);

function runOf(result) {
  const log = JSON.parse(sarifReport(result));
  validate(log);
  expect(validate.errors).toBeNull();
  return log.runs[0];
}

const sarif = async (files, options) => runOf(await offered(files, options));
const placeOf = ({ locations }) => locations[0].physicalLocation;

describe('SARIF', () => {
  it('is checked by a schema that can fail', () => {
    expect(validate({ version: '2.1.0', runs: [{ tool: {} }] })).toBe(false);
  });

  it('describes every rule within the limits of code scanning', async () => {
    const { tool, results, properties } = await sarif({});
    expect(results).toEqual([]);
    expect(properties.catalog.date).toBe('2026-01-02');
    expect(tool.driver.rules.length).toBeGreaterThan(10);
    for (const { shortDescription, fullDescription, help } of tool.driver.rules) {
      expect(shortDescription.text.length).toBeLessThanOrEqual(1024);
      expect(fullDescription.text.length).toBeLessThanOrEqual(1024);
      expect(help.markdown).toContain(shortDescription.text);
    }
  });

  it('places each finding, at its level', async () => {
    const { tool, results } = await sarif({
      'my roles/é#1.json': role([WIDE, 'Microsoft.NetApp/*/read']),
      'z.json': '{"Name": "A", "Actions": ["*/read"',
    });
    expect(results.map(({ ruleIndex, level }) => [tool.driver.rules[ruleIndex].id, level])).toEqual(
      [
        ['wildcard-overreach', 'error'],
        ['wildcard-overreach', 'note'],
        ['unreadable-file', 'error'],
      ],
    );
    expect(placeOf(results[0])).toEqual({
      artifactLocation: { uri: 'my%20roles/%C3%A9%231.json' },
      region: { startLine: 5, startColumn: 6, endLine: 5, endColumn: 6 + WIDE.length },
    });
  });

  it("gives paths from the repository's root", async () => {
    const cwd = join(folder({ '.git/HEAD': '', 'infra/a.json': role([WIDE]) }), 'infra');
    const { results } = await sarif({}, { cwd });
    expect(placeOf(results[0]).artifactLocation.uri).toBe('infra/a.json');
  });

  it('carries the equivalent fix, then the narrower', async () => {
    const read = 'Microsoft.Network/vnets/read';
    const text = JSON.stringify(role([WIDE, read], { Name: '🔑' }));
    const [{ fixes }] = (await sarif({ 'a.json': text })).results;
    const outcomes = fixes.map(({ artifactChanges: [{ replacements }] }) => {
      const [{ deletedRegion, insertedContent }] = replacements;
      const [from, to] = [deletedRegion.startColumn - 1, deletedRegion.endColumn - 1];
      return JSON.parse(text.slice(0, from) + insertedContent.text + text.slice(to)).Actions;
    });
    expect(outcomes).toEqual([
      [APP, WORK, read],
      [WORK, read],
    ]);
  });

  it('has fingerprints that differ, and that survive moved lines', async () => {
    const prints = async (content) =>
      (await sarif({ 'a.json': content })).results
        .map(({ partialFingerprints }) => partialFingerprints['overreach/v1'])
        .sort();
    const before = await prints(role([WIDE, WIDE, '*/read']));
    expect(new Set(before).size).toBe(3);
    expect(await prints(`\n\n${JSON.stringify(role(['*/read', WIDE, WIDE]))}`)).toEqual(before);
  });

  it("makes no link of a role's name", async () => {
    const { results } = await sarif({ 'a.json': role([WIDE], { Name: '[a](http://b) {0}' }) });
    expect(results[0].message.text).toContain('\\[a\\](http://b) {{0}}');
  });

  it('keeps the gravest findings where there are more than GitHub takes, and says so', async () => {
    const result = await offered({ 'a.json': role(['Microsoft.NetApp/*/read', WIDE]) });
    const [notice, error] = result.findings;
    const findings = [...Array.from({ length: 25_000 }, () => ({ ...notice })), error];
    const [run] = JSON.parse(sarifReport({ ...result, findings })).runs;
    expect(run.results).toHaveLength(25_000);
    expect(run.results.at(-1).level).toBe('error');
    expect(run.invocations[0].toolExecutionNotifications[1].message.text).toMatch(/of 25,001/);
  });
});
