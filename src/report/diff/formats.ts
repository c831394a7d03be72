import { type Diff, formerName, isComplete, type RoleDiff, statusOf } from '../../analysis/diff.js';
import type { Widening } from '../../analysis/diff-widening.js';
import { sensitiveIn, sensitivityOf } from '../../analysis/sensitive.js';
import type { Ids } from '../../catalog/catalog.js';
import { fileAndLine, locate } from '../../source/source.js';
import { type Palette, PLAIN } from '../../wording/palette.js';
import { counted, numeral, printable, shortened } from '../../wording/words.js';
import { jsonText, reportedAssignment } from '../json.js';
import { catalogData, quoted } from '../wording.js';
import { assignmentLines, changedAssignments, holdersInWords, holdersOf } from './assignments.js';
import {
  changedRoles,
  diffTally,
  editsOf,
  gapsOf,
  groupsOf,
  remarkOn,
  uncheckedSentence,
} from './wording.js';

/** Above a list of findings, a new `*` must not take twenty thousand lines. */
export function briefDiffText(diff: Diff, palette: Palette = PLAIN): string {
  return diffText(diff, palette, 8);
}

/** `most` bounds the providers shown for a role, and the operations for a provider. */
export function diffText(diff: Diff, palette: Palette = PLAIN, most: number = Infinity): string {
  const roles = changedRoles(diff).map((role) => roleLines(diff, role, palette, most));
  const gaps = gapsOf(diff).map(({ span, role, reason }) => {
    const subject = role === undefined ? '' : ` role "${shortened(role)}":`;
    return `${palette.yellow('?')} ${printable(`${fileAndLine(span)}:${subject} ${reason}`)}`;
  });
  for (const each of diff.unchecked) {
    gaps.push(`${palette.yellow('?')} ${printable(uncheckedSentence(each))}`);
  }
  const parts = [
    linesOnAssignments(diff, palette),
    ...roles,
    gaps,
    [palette.bold(diffTally(diff))],
  ].filter((part) => part.length > 0);
  return `${parts.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

function linesOnAssignments({ access }: Diff, palette: Palette): string[] {
  const signs = {
    added: palette.green('+'),
    changed: palette.blue('~'),
    removed: palette.red('-'),
  };
  return assignmentLines(access, quoted).map(({ diff, sentence }) => {
    const mark = diff.privileged ? palette.yellow(' (privileged)') : '';
    return `${signs[diff.status]} ${printable(sentence)}${mark}  ${palette.dim(printable(fileAndLine(diff.holding.assignment.span)))}`;
  });
}

function roleLines(
  { catalog, access }: Diff,
  diff: RoleDiff,
  palette: Palette,
  most: number,
): string[] {
  const { role, before, after } = diff;
  const holders = holdersInWords(holdersOf(access, diff), quoted, most);
  const remarks = [role.span.source.path, role.variant, remarkOn(diff, quoted)].filter(Boolean);
  const edits = editsOf(diff).map(({ verb, noun, text }) => `${verb} ${noun}${shortened(text)}`);
  // Every pattern of a new or removed role is an edit, and the operations say the same.
  const telling = (before && after) || diff.gained.length + diff.lost.length === 0;
  const cut = (items: string[][], indent: string, noun: string): string[] => [
    ...items.slice(0, most).flat(),
    ...(items.length > most
      ? [`${indent}and ${counted(items.length - most, `more ${noun}`)}`]
      : []),
  ];
  const operations = (ids: Ids, sign: string, paint: (text: string) => string): string[] => {
    const line = (name: string): string[] => {
      const reason = sensitivityOf(name)?.reason;
      const mark = reason ? palette.yellow(`  (sensitive: ${reason})`) : '';
      return [`    ${paint(`${sign} ${printable(name)}`)}${mark}`];
    };
    const groups = groupsOf(catalog, ids).map(({ provider, names }) => [
      `  ${printable(`in ${provider}`)} (${sign}${numeral(names.length)})`,
      ...cut(names.map(line), '    ', 'operation'),
    ]);
    return cut(groups, '  ', 'provider');
  };
  return [
    `${palette.bold(printable(`role ${quoted(role.name)}`))} ${printable(`(${remarks.join(', ')})`)}`,
    ...(holders ? [`  held by ${printable(holders)}`] : []),
    ...(telling ? edits.map((edit) => `  ${printable(edit)}`) : []),
    ...operations(diff.gained, '+', palette.green),
    ...operations(diff.lost, '-', palette.red),
  ];
}

/** Fields are only ever added. A role that is left out is known to be unchanged. */
export function diffJson(diff: Diff): string {
  const { catalog, loadedCatalog } = diff;

  const edits = (list: Widening[]): object[] => list.map(({ kind, text }) => ({ kind, text }));
  const roles = diff.roles.filter((role) => statusOf(role) !== 'unchanged' || !isComplete(role));
  return jsonText({
    version: 1,
    catalog: catalogData(loadedCatalog),
    roles: roles.map((each) => ({
      name: each.role.name,
      file: each.role.span.source.path,
      variant: each.role.variant,
      formerName: formerName(each),
      status: statusOf(each) === 'unchanged' ? 'unknown' : statusOf(each),
      complete: isComplete(each),
      gained: catalog.namesOf(each.gained),
      lost: catalog.namesOf(each.lost),
      sensitive: sensitiveIn(catalog, each.gained).map(({ name }) => name),
      widenedBy: edits(each.widenings),
      narrowedBy: edits(each.narrowings),
      heldBy: holdersOf(diff.access, each).map(reportedAssignment),
    })),
    assignments: changedAssignments(diff.access).map((each) => ({
      status: each.status,
      ...reportedAssignment(each.holding),
      ...(each.variants.length > 0 && { variants: each.variants }),
      changes: each.changes,
      before: each.after && each.before && reportedAssignment(each.before),
      privileged: each.privileged,
      operations:
        each.holding.role.definitions.length > 0
          ? { gained: each.gained.length, lost: each.lost.length, sensitive: each.sensitive }
          : null,
    })),
    unreadable: [
      ...diff.unreadable.map(({ span, at, message }) => {
        const { file, line } = locate(span);
        return { file, line, at, message };
      }),
      ...diff.unchecked.map((each) => ({
        file: each.file,
        line: 1,
        at: 'head',
        message: uncheckedSentence(each),
      })),
    ],
  });
}
