import fc from 'fast-check';
import { marked } from 'marked';
import { expect, it } from 'vitest';
import { code, fenced, prose, table } from '../../src/report/markdown/syntax.js';

const PIECES = [
  '`',
  '``',
  '```',
  ' ',
  '\\',
  '|',
  '@a',
  '#1',
  '<b>',
  '*',
  '_',
  '~~',
  '\n',
  'a',
  '.',
];
const MORE = ['[a](b)', '(', ')', '"', ':', ':x:', 'www.a.b', 'GH-1', '$', '&amp;', '<!--', '-'];
const text = fc.array(fc.constantFrom(...PIECES, ...MORE), { maxLength: 8 }).map((a) => a.join(''));

it('lets no text become markup, a mention or a link, or leave its cell', () => {
  const property = fc.property(text, (untrusted) => {
    const html = marked(table(['a', 'b'], [[code(untrusted), `x ${prose(untrusted)}`]]));
    const cells = [...html.matchAll(/<td>(.*)<\/td>/g)].map(([, cell]) => cell);
    expect(cells).toHaveLength(2);
    const outside = cells.join(' ').replace(/<code>[^<]*<\/code>|&quot;/g, '');
    expect(outside).not.toMatch(/[<@#$`&*_~\\]|:x:|www\.|GH-1/);
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

it('lets no line close its fence', () => {
  const property = fc.property(fc.array(text), (lines) => {
    expect([...marked.lexer(fenced('suggestion', lines))]).toMatchObject([{ type: 'code' }]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
