// What a finding on `*` says of a role that is nearly a built-in one.
import type { BlockPlane, Grant } from '../analysis/effective.js';
import { type Likeness, likenessesIn } from '../analysis/near-built-in.js';
import { provesAbsence } from '../analysis/partial-catalog.js';
import { sensitivityOf } from '../analysis/sensitive.js';
import { cached, once } from '../caching/cached.js';
import type { Role } from '../roles/role.js';
import { numeral } from '../wording/words.js';
import type { Run } from './rule.js';

const NAMES_SHOWN = 5;

/** "the role is Contributor, plus these 3:", and then those. */
export function likenessLinesIn(run: Run): (grant: Grant) => string[] {
  const likenessOf = once(() => likenessesIn(run.catalog));
  const byRole = once(() => new Map(run.roles.map(({ role, blockPlanes }) => [role, blockPlanes])));
  const linesFor = cached((star: BlockPlane) => {
    const all = byRole().get(star.role) ?? [];
    const likeness = likenessOf()(star, all);
    const hasData = all.some(({ plane, grants }) => plane === 'data' && grants.length > 0);
    const remarks = [
      ...(hasData ? ['with data actions'] : []),
      ...(star.role.blocks.some(({ condition }) => condition) ? ['with a condition'] : []),
    ];
    return likeness ? inWords(likeness, remarks, provesAbsence(run.catalog)) : [];
  });
  return ({ glob, blockPlane }) =>
    glob.key === '*' && blockPlane.plane === 'control' && isComparable(blockPlane.role)
      ? linesFor(blockPlane)
      : [];
}

/** Of a role that is partly unknown, or differs between deployments, no such thing can be said. */
function isComparable({ builtIn, unresolved, blocks }: Role): boolean {
  const varies = blocks.some((block) =>
    [block, ...block.actions, ...block.notActions].some(({ conditional }) => conditional),
  );
  return !builtIn && unresolved.length === 0 && !varies;
}

function inWords({ role, plus, less }: Likeness, remarks: string[], exact: boolean): string[] {
  const these = (word: string, { length }: string[]): string[] =>
    length === 0 ? [] : [`${word} ${length === 1 ? 'this one' : `these ${numeral(length)}`}`];
  const parts = [
    `${exact ? 'the' : 'as far as the partial catalog shows, the'} role is ${role.name}`,
    ...remarks,
    ...these('plus', plus),
    ...these('less', less),
  ];
  const names = [...linesOf('+', plus), ...linesOf('-', less)];
  return [parts.join(', ') + (names.length > 0 ? ':' : ''), ...names];
}

function linesOf(sign: string, names: string[]): string[] {
  const isOrdinary = (name: string): number => Number(!sensitivityOf(name));
  const lines = names.toSorted((a, b) => isOrdinary(a) - isOrdinary(b));
  if (lines.length > NAMES_SHOWN + 1) {
    lines.splice(NAMES_SHOWN, Infinity, `and ${lines.length - NAMES_SHOWN} more`);
  }
  return lines.map((line) => `  ${sign} ${line}`);
}
