import type { Diff, RoleDiff } from '../../analysis/diff.js';
import { provesAbsence } from '../../analysis/partial-catalog.js';
import { sensitiveIn } from '../../analysis/sensitive.js';
import type { Catalog, Ids } from '../../catalog/catalog.js';
import { groupedBy } from '../../collections/grouped.js';
import { counted, inProse, numeral } from '../../wording/words.js';
import { holdersInWords, holdersOf } from '../diff/assignments.js';
import {
  changedRoles,
  diffTally,
  editsOf,
  gapsOf,
  groupsOf,
  remarkOn,
  uncheckedSentence,
} from '../diff/wording.js';
import { assignmentList } from './assignments.js';
import { type Place, plainPlace } from './findings.js';
import type { Room } from './fit.js';
import { operationLines } from './operations.js';
import { code, fenced, folded, foldedAfter, paragraphs, prose, table } from './syntax.js';

const MOST_IN_A_CELL = 3;
const MOST_SENSITIVE = 8;

/** The permission diff: what a reviewer must know in the open, and the operations folded away. */
export function accessSection(diff: Diff, room: Room, place: Place): string {
  const { catalog } = diff;
  const changed = changedRoles(diff);
  const shown = changed.slice(0, room.rows);
  const rows = shown.map((role) => [
    roleCell(role),
    sizeCell(catalog, role.gained, '+'),
    sizeCell(catalog, role.lost, '−'),
    editsCell(role),
    holdersInWords(holdersOf(diff.access, role), code, MOST_IN_A_CELL),
  ]);
  const head = ['Role', 'Gains', 'Loses', 'Because it', 'Held by'];
  const used = (_: string, column: number): boolean => rows.some((row) => row[column] !== '');
  const rest = changed.length - shown.length;
  return paragraphs(
    `**${diffTally(diff)}**`,
    assignmentList(diff.access, room, place),
    sensitiveList(catalog, changed),
    uncheckedList(diff, room),
    foldedAfter(rows, 'role', (some) =>
      table(
        head.filter(used),
        some.map((row) => row.filter(used)),
      ),
    ),
    rest > 0 && `${counted(rest, 'more role')} changed. \`overreach diff\` lists them all.`,
    room.operations > 0 && operationsOf(catalog, shown, room.operations),
    gapList(diff, room, place),
  );
}

function roleCell(diff: RoleDiff): string {
  const { name, variant } = diff.role;
  const remarks = [variant && code(variant), remarkOn(diff, code)].filter(Boolean);
  return code(name) + (remarks.length > 0 ? ` (${remarks.join(', ')})` : '');
}

function sizeCell(catalog: Catalog, ids: Ids, sign: string): string {
  if (ids.length === 0) return '';
  const groups = groupsOf(catalog, ids).map(
    ({ provider, names }) => `**${sign}${numeral(names.length)}**&nbsp;${code(provider)}`,
  );
  if (groups.length <= MOST_IN_A_CELL) return groups.join('<br>');
  const more = provesAbsence(catalog) ? '' : ' or more';
  return `**${sign}${numeral(ids.length)}**${more} in ${counted(groups.length, 'provider')}`;
}

function editsCell(diff: RoleDiff): string {
  const edits = editsOf(diff).map(({ verb, noun, text }) => `${verb} ${noun}${code(text)}`);
  const rest = edits.length - MOST_IN_A_CELL;
  const more = rest > 0 ? [`and ${counted(rest, 'more edit')}`] : [];
  return [...edits.slice(0, MOST_IN_A_CELL), ...more].join('<br>');
}

function sensitiveList(catalog: Catalog, roles: RoleDiff[]): string {
  // Each role's gravest comes before any role's second.
  const gains = roles
    .flatMap(({ role, gained }) =>
      sensitiveIn(catalog, gained).map((operation, rank) => ({ role, operation, rank })),
    )
    .sort((a, b) => a.rank - b.rank);
  const byOperation = [...groupedBy(gains, ({ operation }) => operation.name).values()].map(
    (same) => ({ ...same[0].operation, holders: [...new Set(same.map(({ role }) => role.name))] }),
  );
  const alike = [
    ...groupedBy(byOperation, ({ reason, holders }) =>
      [reason, ...holders.toSorted()].join('\n'),
    ).values(),
  ];
  const lines = alike.slice(0, MOST_SENSITIVE).map(([{ name, reason, holders }, ...others]) => {
    const verb = holders.length > 1 ? 'gain' : 'gains';
    const more = others.length > 0 ? `; and ${numeral(others.length)} more like it` : '';
    return `- 🔑 ${inProse(holders.map(code))} ${verb} ${code(name)}, which ${reason}${more}`;
  });
  const rest = alike.slice(MOST_SENSITIVE).flat().length;
  if (rest > 0) lines.push(`- and ${counted(rest, 'more sensitive operation')}`);
  return lines.join('\n');
}

function uncheckedList({ unchecked }: Diff, room: Room): string {
  const lines = unchecked
    .slice(0, room.rows)
    .map((each) => `- ⚠️ ${prose(uncheckedSentence(each))}`);
  return foldedAfter(lines, 'role', (some) => some.join('\n'));
}

function operationsOf(catalog: Catalog, roles: RoleDiff[], most: number): string | false {
  const lists = roles
    .filter(({ gained, lost }) => gained.length + lost.length > 0)
    .map((diff) => {
      const gained = operationLines(catalog, diff.gained, '+', most);
      const lost = operationLines(catalog, diff.lost, '-', most);
      return paragraphs(roleCell(diff), fenced('diff', [...gained, ...lost]));
    });
  return lists.length > 0 && folded('Operations gained and lost', lists.join('\n\n'));
}

function gapList(diff: Diff, room: Room, place: Place): string {
  const gaps = gapsOf(diff);
  const lines = gaps.slice(0, room.rows).map(({ span, atBase, role, reason }) => {
    const where = (atBase ? plainPlace : place)(span);
    return `- ❓ ${role === undefined ? where : `${code(role)} (${where})`}: ${prose(reason)}`;
  });
  if (lines.length < gaps.length) lines.push(`- and ${numeral(gaps.length - lines.length)} more`);
  const list = lines.join('\n');
  return gaps.length > MOST_IN_A_CELL ? folded('What could not be compared', list) : list;
}
