import type { AccessDiff } from '../../analysis/diff-assignments.js';
import { counted } from '../../wording/words.js';
import { type AssignmentLine, assignmentLines } from '../diff/assignments.js';
import { type Place, plainPlace } from './findings.js';
import type { Room } from './fit.js';
import { capitalised, code, folded, paragraphs } from './syntax.js';

/** Privileged gains are never folded, however many they are. */
const MOST_IN_THE_OPEN = 10;
const ICONS = { added: '➕', changed: '🔄', removed: '➖' };

/** Who gains or loses which role, and where. */
export function assignmentList(access: AccessDiff, room: Room, place: Place): string {
  const changed = assignmentLines(access, code);
  const line = ({ diff, sentence }: AssignmentLine): string => {
    const where = (diff.after ? place : plainPlace)(diff.holding.assignment.span);
    return `- ${diff.privileged ? '⚠️' : ICONS[diff.status]} ${capitalised(sentence)}. <sub>${where}</sub>`;
  };
  const lines = changed.slice(0, room.rows).map(line);
  const open = Math.max(MOST_IN_THE_OPEN, changed.filter(({ diff }) => diff.privileged).length);
  const [hidden, rest] = [lines.slice(open), changed.length - lines.length];
  return paragraphs(
    lines.slice(0, open).join('\n'),
    hidden.length > 0 && folded(counted(hidden.length, 'more assignment'), hidden.join('\n')),
    rest > 0 && `${counted(rest, 'more assignment')} changed. \`overreach diff\` lists them all.`,
  );
}
