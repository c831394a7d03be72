import fc from 'fast-check';
import { expect, it } from 'vitest';
import { JsonRecords } from '../../src/records/json-records.js';

function recordsIn(text, size, longest = 1e6) {
  const records = [];
  const options = { longest, envelopes: ['records'] };
  const reader = new JsonRecords('log', (record) => records.push(record), options);
  for (let at = 0; at < text.length; at += size) reader.push(text.slice(at, at + size));
  reader.end();
  return records;
}

const tricky = fc.string({ unit: fc.constantFrom(...'\\"{}[],:a \n') });
const record = fc.oneof(
  tricky,
  fc.dictionary(tricky, fc.oneof(tricky, fc.array(tricky), fc.jsonValue({ maxDepth: 2 }))),
);

it('finds the same records however the text is wrapped and cut', () => {
  fc.assert(
    fc.property(fc.array(record), fc.integer({ min: 1, max: 40 }), (given, size) => {
      const records = JSON.parse(JSON.stringify(given));
      const lines = records.map((item) => JSON.stringify(item)).join('\r\n');
      expect(recordsIn(lines, size)).toEqual(records);
      expect(recordsIn(JSON.stringify(records, null, 2), size)).toEqual(records);
      expect(recordsIn(JSON.stringify({ a: [1], records, z: 2 }, null, 1), size)).toEqual([
        ...records,
        { a: [1], records: [], z: 2 },
      ]);
    }),
    { seed: 5, numRuns: 300 },
  );
});

it('refuses a list that is cut anywhere', () => {
  const text = JSON.stringify({ records: [{ a: 'x"]}\\' }, 'b', { c: [1] }] });
  for (let end = 1; end < text.length; end++) {
    expect(() => recordsIn(text.slice(0, end), 3)).toThrow('log:1: the JSON is cut short');
  }
});

it('limits the length of a record, not of the list or the envelope', () => {
  const many = JSON.stringify({ records: Array(1000).fill({ a: 1 }) });
  expect(recordsIn(many, 10, 50)).toHaveLength(1001);
  expect(() => recordsIn(`{}\n{"a":"${'x'.repeat(99)}"}`, 10, 50)).toThrow('log:2: a record is');
});
