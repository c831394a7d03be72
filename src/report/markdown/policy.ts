import type { PolicyChanges } from '../../lint/base/policy.js';
import { counted, printable } from '../../wording/words.js';
import { shortened } from '../wording.js';
import type { Place } from './findings.js';
import type { Room } from './fit.js';
import { code, fenced, paragraphs, prose } from './syntax.js';

const MOST_LINES = 80;

export function policySection({ waivers, files }: PolicyChanges, room: Room, place: Place): string {
  if (waivers.length + files.length === 0) return '';
  const lines = waivers.slice(0, room.rows).map(({ span, rules, reason }) => {
    const why = reason ? prose(reason) : 'no reason is given';
    return `- ${place(span)} now waives ${code(rules.join(', '))}: ${why}`;
  });
  const rest = waivers.length - lines.length;
  if (rest > 0) lines.push(`- and ${counted(rest, 'more waiver')}`);
  const edits = files.map(({ path, patch }) =>
    patch
      ? paragraphs(`${code(path)} changes:`, excerpt(patch, Math.min(MOST_LINES, room.rows)))
      : `${code(path)} changes.`,
  );
  return paragraphs('#### This also changes what is checked', lines.join('\n'), ...edits);
}

function excerpt(patch: string, most: number): string {
  const lines = patch.split('\n').filter((line) => /^[-+ @]/.test(line));
  const shown = lines.slice(0, most).map((line) => printable(shortened(line)));
  const rest = lines.length - shown.length;
  return fenced('diff', rest > 0 ? [...shown, `# and ${counted(rest, 'more line')}`] : shown);
}
