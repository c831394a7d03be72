import fc from 'fast-check';
import { expect, it } from 'vitest';
import { UTF8 } from '../../src/source/encoding.js';
import { parseMasked } from '../../src/values/json.js';
import { noMask } from '../../src/values/placeholders.js';
import { parseStrict } from '../../src/values/strict.js';

const texts = fc
  .tuple(fc.jsonValue({ stringUnit: 'binary' }), fc.constantFrom('', ' ', '\t', '\r\n'))
  .map(([value, indent]) => JSON.stringify(value, null, indent));
const slips = fc.constantFrom('', ',', '"', '\\', '\n', '\0', ':', ']', '}', '0', '-', '.', '/**/');

function isJson(text) {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

it('takes the short cut for all JSON and nothing else, and gives what the library gives', () => {
  const property = fc.property(texts, slips, fc.nat(), fc.nat(1), (whole, slip, place, cut) => {
    const at = place % (whole.length + 1);
    const text = whole.slice(0, at) + slip + whole.slice(at + cut);
    const source = { path: 'a.json', text, encoding: UTF8 };
    const value = parseStrict(source);
    expect(value !== undefined).toBe(isJson(text));
    if (value) expect({ values: [value] }).toEqual(parseMasked(source, noMask(source)));
  });
  fc.assert(property, { seed: 7, numRuns: 3000 });
});
