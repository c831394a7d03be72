import { numeral, printable, shortened } from '../wording/words.js';
import { medianLine, type Row, rowsOf, type Survey } from './discovery.js';

const WIDTH = 760;
const MARGIN = 24;
const TOP = 76;
const ROW_HEIGHT = 34;
const BAR_LEFT = 280;
const LONGEST_BAR = 340;
const NOTE_HEIGHT = 18;

const STYLE = `
text { font: 13px system-ui, sans-serif; fill: #1c2330 }
.title { font-size: 17px; font-weight: 600 } .label { font-weight: 600 }
.note { font-size: 12px } .note, .quiet { fill: #586274 }
.page { fill: #fff } .bar { fill: #7d8aa0 } .d1 { fill: #c62f3b } .d2 { fill: #c98a0c }
@media (prefers-color-scheme: dark) {
  text { fill: #e4e9f1 } .note, .quiet { fill: #9aa6b8 } .page { fill: #12161d } .d1 { fill: #f0717a }
}`;

/** The distribution of diameters as a bar chart that stands alone. */
export function discoveryChart({ results, method, catalog, caveat }: Survey): string {
  const rows = rowsOf(results);
  const most = Math.max(...rows.map(({ count }) => count));
  const notes = [method, shortened(catalog, 110), ...(caveat ? [caveat] : [])];
  const notesTop = TOP + rows.length * ROW_HEIGHT + 20;
  const height = notesTop + notes.length * NOTE_HEIGHT;
  const title = 'Operations by the diameter of their widest non-obvious wildcard';
  const description = rows.map(({ label, share }) => `Diameter ${label}: ${share}.`).join(' ');
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}">`,
    `<title>${title}</title>`,
    `<desc>${escaped(description)}</desc>`,
    `<style>${STYLE}\n</style>`,
    `<rect class="page" width="${WIDTH}" height="${height}" rx="8"/>`,
    text(MARGIN, 34, 'title', title),
    text(MARGIN, 55, 'quiet', medianLine(results)),
    ...rows.flatMap((row, at) => bar(row, TOP + at * ROW_HEIGHT, most)),
    ...notes.map((note, at) => text(MARGIN, notesTop + at * NOTE_HEIGHT, 'note', note)),
    '</svg>\n',
  ].join('\n');
}

function bar({ label, meaning, count, share }: Row, top: number, most: number): string[] {
  const length = Math.max(2, Math.round((LONGEST_BAR * count) / most));
  const baseline = top + 17;
  return [
    text(MARGIN, baseline, 'label', label),
    text(MARGIN + 44, baseline, 'quiet', meaning),
    `<rect class="bar d${label}" x="${BAR_LEFT}" y="${top}" width="${length}" height="24" rx="2"/>`,
    text(BAR_LEFT + length + 8, baseline, 'count', `${numeral(count)} (${share})`),
  ];
}

function text(x: number, y: number, kind: string, content: string): string {
  return `<text class="${kind}" x="${x}" y="${y}">${escaped(content)}</text>`;
}

function escaped(content: string): string {
  return printable(content).replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}
