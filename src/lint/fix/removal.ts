import { lineAt, lineSpan } from '../../source/source.js';
import { COMMENT, codeBefore, type Edit, type Place } from './place.js';

/** What a line may hold before its item: YAML's dash, a leading comma, or PowerShell's adding. */
const LEAD =
  /^\s*(?:-\s+|,\s*|(?:\[void\]\s*|\$null\s*=\s*)?\$[\w.:$[\]]+(?:\.Add\(\s*|\s*\+=\s*))?$/i;
const END_OF_CALL = /^\s*\)(?:\s*\|\s*Out-Null|\s*>\s*\$null)?/i;

/** Takes an item out of a list that has others. A comment beside it goes with it. */
export function removalOf(place: Place): Edit | undefined {
  const { start, end, before, after } = place;
  const rest = (before.includes('(') ? after.replace(END_OF_CALL, '') : after).replace(COMMENT, '');
  if (LEAD.test(before) && /^\s*[,;]?\s*$/.test(rest))
    return lineRemoval(place, rest.includes(','));
  const commaAfter = /^\s*,\s*(?=\S)/.exec(after)?.[0];
  if (commaAfter) return cut(place, start, end + commaAfter.length);
  const commaBefore = /,\s*$/.exec(before)?.[0];
  return commaBefore === undefined ? undefined : cut(place, start - commaBefore.length, end);
}

function lineRemoval(place: Place, endsInComma: boolean): Edit | undefined {
  const { source, start, before, lineEnd } = place;
  const line = lineSpan(source, lineAt(source, start));
  if (endsInComma || before.trim() !== '' || !codeBefore(place).endsWith(',')) {
    // With the line end before it, so that the last line of a file can go too.
    return line.start === 0 ? undefined : cut(place, line.start - lineEnd.length, line.end);
  }
  // The item above becomes the last, and loses its comma.
  const above = source.text.slice(0, line.start - lineEnd.length);
  const code = above.replace(/.+/g, (text) => text.replace(COMMENT, (c) => ' '.repeat(c.length)));
  const comma = code.lastIndexOf(',');
  return cut(place, comma, line.end, above.slice(comma + 1));
}

function cut({ source }: Place, start: number, end: number, text: string = ''): Edit {
  return { span: { source, start, end }, text };
}
