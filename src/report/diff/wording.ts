// What every form of the permission diff says. It holds untrusted text, which each form escapes.
import {
  type Diff,
  formerName,
  isComplete,
  type RoleDiff,
  statusOf,
  type Unchecked,
} from '../../analysis/diff.js';
import type { Widening } from '../../analysis/diff-widening.js';
import { provesAbsence } from '../../analysis/partial-catalog.js';
import { byProvider } from '../../analysis/providers.js';
import { sensitiveIn, sensitivityOf } from '../../analysis/sensitive.js';
import { union } from '../../analysis/sets.js';
import type { Catalog, Ids } from '../../catalog/catalog.js';
import type { Span } from '../../source/source.js';
import { counted, inProse, numeral } from '../../wording/words.js';
import { assignmentTally, changedAssignments } from './assignments.js';

/** The roles that changed: sensitive gains first, then the largest. */
export function changedRoles({ catalog, roles }: Diff): RoleDiff[] {
  const ranked = roles
    .filter((role) => statusOf(role) !== 'unchanged')
    .map((role) => ({ role, sensitive: Math.sign(sensitiveIn(catalog, role.gained).length) }));
  ranked.sort((a, b) => b.sensitive - a.sensitive || b.role.gained.length - a.role.gained.length);
  return ranked.map(({ role }) => role);
}

/** "new", "removed", `was "Old name"` or nothing. */
export function remarkOn(diff: RoleDiff, quote: (text: string) => string): string {
  const former = formerName(diff);
  if (former) return `was ${quote(former)}`;
  return diff.before ? (diff.after ? '' : 'removed') : 'new';
}

interface Edit {
  verb: 'adds' | 'drops';
  /** "the exclusion ", "the condition ", or nothing for a grant. */
  noun: string;
  text: string;
}

/** Why a role grants more or less. */
export function editsOf({ widenings, narrowings }: RoleDiff): Edit[] {
  const edit = ({ kind, text }: Widening, widens: boolean): Edit => ({
    verb: (kind === 'grant') === widens ? 'adds' : 'drops',
    noun: kind === 'grant' ? '' : `the ${kind} `,
    text,
  });
  return [...widenings.map((w) => edit(w, true)), ...narrowings.map((n) => edit(n, false))];
}

interface Group {
  provider: string;
  /** Sensitive ones first. */
  names: string[];
}

/** By provider: those with a sensitive operation first, then the largest. */
export function groupsOf(catalog: Catalog, ids: Ids): Group[] {
  const groups = byProvider(catalog, ids).map(({ provider, ids: own }) => {
    const names = catalog.namesOf(own);
    const sensitive = names.filter((name) => sensitivityOf(name));
    const rest = names.filter((name) => !sensitivityOf(name));
    return { provider, names: [...sensitive, ...rest], rank: Math.sign(sensitive.length) };
  });
  return groups.sort((a, b) => b.rank - a.rank || b.names.length - a.names.length);
}

/** A part of the comparison that could not be made. */
interface Gap {
  span: Span;
  /** Whether the span is in the base's text. */
  atBase: boolean;
  role?: string;
  reason: string;
}

export function gapsOf({ roles, unreadable }: Diff): Gap[] {
  const files = unreadable.map(({ span, message, at }) => ({
    span,
    atBase: at === 'base',
    reason: `this file was not read at the ${at}: ${message}`,
  }));
  const parts = roles
    .filter((diff) => !isComplete(diff))
    .map(({ role, before, after }) => {
      const atBase = !after?.unresolved.length;
      const [{ span, reason }] = (atBase ? before : after)?.unresolved ?? [];
      const known = atBase ? 'was not known at the base' : 'is not known';
      return { span, atBase, role: role.name, reason: `a part of it ${known}: ${reason}` };
    });
  return [...files, ...parts];
}

export function uncheckedSentence({ role, assignments, file, reason }: Unchecked): string {
  if (assignments) return `The assignments in ${file} are no longer checked: ${reason}`;
  const subject = role === undefined ? 'A role' : `The role \`${role}\``;
  return `${subject} in ${file} is no longer checked: ${reason}`;
}

/** "2 roles gain 20 operations, 1 of them sensitive; 1 role loses 3 operations." */
export function diffTally(diff: Diff): string {
  const { catalog } = diff;
  const changed = changedRoles(diff);
  const clause = (roles: RoleDiff[], verb: string, what: string): string[] =>
    roles.length === 0
      ? []
      : [`${counted(roles.length, 'role')} ${verb}${roles.length === 1 ? 's' : ''} ${what}`];
  const moved = (direction: 'gained' | 'lost', verb: string): string[] => {
    const roles = changed.filter((role) => role[direction].length > 0);
    const ids = union(roles.map((role) => role[direction]));
    const sensitive = direction === 'gained' ? sensitiveIn(catalog, ids).length : 0;
    const size = `${provesAbsence(catalog) ? '' : 'at least '}${counted(ids.length, 'operation')}`;
    return clause(roles, verb, size + (sensitive ? ` (${numeral(sensitive)} sensitive)` : ''));
  };
  const unlisted = (ids: 'gained' | 'lost', edits: 'widenings' | 'narrowings'): RoleDiff[] =>
    changed.filter((role) => role[ids].length === 0 && role[edits].length > 0);
  const may = (roles: RoleDiff[], what: string): string[] =>
    roles.length > 0 ? [`${counted(roles.length, 'role')} may grant ${what}`] : [];
  const clauses = [
    ...assignmentTally(changedAssignments(diff.access)),
    ...moved('gained', 'gain'),
    ...may(unlisted('gained', 'widenings'), 'more'),
    ...moved('lost', 'lose'),
    ...may(unlisted('lost', 'narrowings'), 'less'),
  ];
  const gaps = gapsOf(diff);
  const roles = gaps.filter(({ role }) => role !== undefined).length;
  const unknown = Object.entries({ role: roles, file: gaps.length - roles })
    .filter(([, count]) => count > 0)
    .map(([noun, count]) => counted(count, noun));
  if (gaps.length > 0) clauses.push(`${inProse(unknown)} could not be fully compared`);
  const assigning = diff.unchecked.filter(({ assignments }) => assignments).length;
  if (assigning > 0) {
    clauses.push(`the assignments in ${counted(assigning, 'file')} are no longer checked`);
  }
  const left = diff.unchecked.length - assigning;
  if (left > 0)
    clauses.push(`${counted(left, 'role')} ${left > 1 ? 'are' : 'is'} no longer checked`);
  if (clauses.length > 0) return `${clauses.join('; ').replace(/^the/, 'The')}.`;
  const rest = diff.access.holdings.length > 0 ? ', and no assignment changes' : '';
  return `No role gains or loses an operation${rest}.`;
}
