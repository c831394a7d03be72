import { GRANT_LIST, type Grant, type PlacedPattern } from '../../analysis/effective.js';
import type { Goal } from '../../analysis/minimize.js';
import { type Replacement, replacementFor } from '../../analysis/minimize-wildcard.js';
import { byProvider, providersOf } from '../../analysis/providers.js';
import { difference, union } from '../../analysis/sets.js';
import { type Catalog, type Ids, providerOf } from '../../catalog/catalog.js';
import { isShown } from '../../readers/plan/format.js';
import type { Finding, Fix } from '../../rules/finding.js';
import { type Span, spanKey, textOf } from '../../source/source.js';
import { counted, inProse } from '../../wording/words.js';
import { settingsOf } from '../config/config.js';
import type { LintResult } from '../lint.js';
import { boundsOf } from './bounds.js';
import { editFor } from './edit.js';

/** What could be done about a finding. `prove.ts` has yet to check that the edit is right. */
export interface Plan {
  finding: Finding;
  fix?: Fix;
  narrower?: Fix;
  /** Why there is no `fix`, as a clause. */
  obstacle?: string;
}

export const UNLISTED = 'operations that Azure does not list may be lost';

type Replace = (goal: Goal, span: Span) => Replacement;

/** `scope` holds every role that may share a literal with the findings' roles. */
export function plansFor(findings: Finding[], scope: LintResult): Plan[] {
  const placedPatterns = new Map<string, PlacedPattern[]>(
    findings.map(({ span }) => [spanKey(span), []]),
  );
  for (const blockPlane of scope.roles.flatMap(({ blockPlanes }) => blockPlanes)) {
    for (const placed of [...blockPlane.grants, ...blockPlane.exclusions]) {
      placedPatterns.get(spanKey(placed.pattern.span))?.push(placed);
    }
  }
  const waived = new Set(scope.waived.map(({ span }) => spanKey(span)));
  const replace = replacer(scope);
  return findings.map((finding) => {
    const key = spanKey(finding.span);
    const own = placedPatterns.get(key) ?? [];
    const obstacle = waived.has(key) ? 'a waiver covers this pattern' : obstacleTo(own);
    if (obstacle) return { finding, obstacle };
    return { finding, ...planFor(finding.span, own as Grant[], scope, replace) };
  });
}

function obstacleTo(placedPatterns: PlacedPattern[]): string | undefined {
  if (placedPatterns.some(({ pattern }) => isShown(pattern.span.source.text))) {
    return 'it is in a Terraform plan, so fix the configuration that the plan was made from';
  }
  if (
    placedPatterns.length === 0 ||
    placedPatterns.some(({ pattern }) => pattern.text !== textOf(pattern.span))
  ) {
    return 'the pattern is computed or escaped, not written out here';
  }
  if (placedPatterns.some(({ list, blockPlane }) => list !== GRANT_LIST[blockPlane.plane])) {
    return 'the same text also serves as an exclusion';
  }
  if (
    placedPatterns.some(({ blockPlane }) => blockPlane.plane !== placedPatterns[0].blockPlane.plane)
  ) {
    return 'the same text serves both actions and data actions';
  }
  return undefined;
}

function planFor(
  span: Span,
  grants: Grant[],
  { catalog, roles }: LintResult,
  replace: Replace,
): Omit<Plan, 'finding'> {
  const [{ glob, matched, blockPlane }] = grants;
  const granted = union(grants.map(({ effective }) => effective));
  if (granted.length === 0) return { obstacle: 'it grants nothing in this catalog' };
  const needed = union(grants.map((grant) => difference(grant.effective, namedBeside(grant))));
  if (needed.length === 0) {
    return { obstacle: 'the list already names all that it grants, so just remove it' };
  }

  const excluded = difference(matched, granted);
  const goal: Goal = { plane: blockPlane.plane, needed, spare: granted, excluded, within: glob };
  const attempt = (ids: Ids, effect: string, dropped: Ids): Fix | string => {
    const replacement = replace({ ...goal, needed: ids }, span);
    if ('obstacle' in replacement) return replacement.obstacle;
    const { patterns } = replacement;
    const edit = editFor(span, patterns);
    if (!edit) return 'the pattern is not an item of a list that could take more';
    const noun = patterns.some((pattern) => pattern.includes('*')) ? 'pattern' : 'operation name';
    const description = `Replace it with ${counted(patterns.length, noun)}: ${effect} in ${catalogName(catalog)}; ${UNLISTED}.`;
    return { description, patterns, edit, dropped: dropped.map((id) => catalog.names[id]) };
  };

  const fix = attempt(needed, 'the role grants the same', []);
  const plan = typeof fix === 'string' ? { obstacle: fix } : { fix };
  const meant = meantBy(grants, needed, catalog);
  if (meant.length === 0 || meant.length === needed.length) return plan;
  const dropped = union(grants.map((grant) => lostBy(grant, meant, roles)));
  const providers = (ids: Ids): string => inProse(providersOf(catalog, ids));
  const effect =
    `this keeps ${providers(meant)}, which the role names elsewhere, ` +
    `and drops ${counted(dropped.length, 'operation')} of ${providers(dropped)}`;
  const narrower = dropped.length > 0 && attempt(meant, effect, dropped);
  return typeof narrower === 'object' ? { ...plan, narrower } : plan;
}

/** "the catalog of 2026-08-22". */
export function catalogName({ info }: Catalog): string {
  return info.date === 'unknown' ? `the catalog ${info.source}` : `the catalog of ${info.date}`;
}

/**
 * What the same written list has by name, and need not have twice. Another wildcard may be
 * replaced in its turn, and another list may be a default that a deployment overrides.
 */
function namedBeside({ pattern: { span }, blockPlane }: Grant): Ids {
  const { text } = span.source;
  let [from, to] = [span.start, span.end];
  while (from > 0 && !'[]()'.includes(text[from - 1])) from--;
  while (to < text.length && !'[]()'.includes(text[to])) to++;
  const beside = blockPlane.grants.filter(({ glob, pattern }) => {
    const { source, start } = pattern.span;
    const near = source === span.source && start >= from && start < to;
    return near && !glob.wild && !pattern.conditional;
  });
  return union(beside.map(({ matched }) => matched));
}

/** The operations of the providers that the roles spell out in their other grants. */
function meantBy(grants: Grant[], ids: Ids, catalog: Catalog): Ids {
  // A wildcard such as `*/read` is meant to cross providers: it abbreviates no provider's name.
  if (!/^[^./]+\.[^/]+$/.test(grants[0].glob.prefix)) return [];
  const groups = byProvider(catalog, ids);
  const shown = grants.map(({ blockPlane }) => {
    const others = blockPlane.role.blocks.flatMap((block) => [
      ...block.actions,
      ...block.dataActions,
    ]);
    const spelled = new Set(others.map(({ text }) => providerOf(text.trim().toLowerCase())));
    return union(
      groups.filter(({ provider }) => spelled.has(provider.toLowerCase())).map((own) => own.ids),
    );
  });
  return shown.some((own) => own.length === 0) ? [] : union(shown);
}

/** What a grant's role has through it alone, beyond `kept`. */
function lostBy(grant: Grant, kept: Ids, roles: LintResult['roles']): Ids {
  const { role, plane } = grant.blockPlane;
  const key = spanKey(grant.pattern.span);
  const others = (roles.find((expanded) => expanded.role === role)?.blockPlanes ?? [])
    .flatMap((blockPlane) => (blockPlane.plane === plane ? blockPlane.grants : []))
    .filter(({ pattern }) => spanKey(pattern.span) !== key && !pattern.conditional);
  return difference(grant.effective, union([kept, ...others.map(({ effective }) => effective)]));
}

/** Roles repeat the same few wildcards, so each is searched once. */
function replacer({ catalog, job }: LintResult): Replace {
  const settingsFor = settingsOf(job.config, job);
  const known = new Map<Ids, Map<string, Replacement>>();
  return (goal, span) => {
    const bounds = boundsOf(settingsFor(span.source.path));
    const key = JSON.stringify([goal.within?.key, goal.plane, goal.excluded, bounds]);
    const answers = known.get(goal.needed) ?? new Map<string, Replacement>();
    const answer = answers.get(key) ?? replacementFor(catalog, goal, bounds);
    known.set(goal.needed, answers.set(key, answer));
    return answer;
  };
}
