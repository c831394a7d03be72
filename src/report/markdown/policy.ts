import type { PolicyChange } from '../../lint/base/policy.js';
import { counted } from '../../wording/words.js';
import type { Place } from './findings.js';
import type { Room } from './fit.js';
import { code, foldedAfter, paragraphs, prose } from './syntax.js';

export function policySection(changes: PolicyChange[], room: Room, place: Place): string {
  if (changes.length === 0) return '';
  const lines = changes
    .slice(0, room.rows)
    .map(({ file, span, effect }) => `- ${span ? place(span) : code(file)} ${prose(effect)}`);
  const rest = changes.length - lines.length;
  return paragraphs(
    '#### This also changes what is checked',
    foldedAfter(lines, 'change', (some) => some.join('\n')),
    rest > 0 && `${counted(rest, 'more change')} did not fit here. The log has them all.`,
  );
}
