import { GRANT_LIST, type Grant, isInvalid, type PlacedPattern } from '../../analysis/effective.js';
import type { Goal } from '../../analysis/minimize.js';
import { type Replacement, replacementFor } from '../../analysis/minimize-wildcard.js';
import { providerPatterns } from '../../analysis/narrow.js';
import { difference, intersection, union } from '../../analysis/sets.js';
import type { Catalog, Ids } from '../../catalog/catalog.js';
import type { Glob } from '../../pattern/glob.js';
import { isTerraformOutput } from '../../readers/plan/format.js';
import type { Finding, Fix } from '../../rules/finding.js';
import { type Span, spanKey, textOf } from '../../source/source.js';
import { counted } from '../../wording/words.js';
import { settingsOf } from '../config/config.js';
import type { LintResult } from '../lint.js';
import { boundsOf, toleratedUnder } from './bounds.js';
import { constraintOn } from './constraints.js';
import { editFor } from './edit.js';
import { intentOf, lossInWords, lostBy, type Style } from './narrower.js';
import { neighboursIn } from './neighbours.js';

/** What could be done about a finding. `prove.ts` has yet to check that the edit is right. */
export interface Plan {
  finding: Finding;
  fix?: Fix;
  narrower?: Fix;
  /** Why there is no `fix`, as a clause. */
  obstacle?: string;
  /** The uses of its literal, if it has a fix of either kind. */
  grants?: Grant[];
}

export const UNLISTED = 'operations that Azure does not list may be lost';

const COVERED = 'the role grants all of it by other patterns, so just remove it';

type Replace = (goal: Goal & { within: Glob }, span: Span, style: Style) => Replacement;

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
  const withNeighbours = neighboursIn(scope.job);
  return findings.map((finding) => {
    const key = spanKey(finding.span);
    const own = placedPatterns.get(key) ?? [];
    const obstacle = waived.has(key) ? 'a waiver covers this pattern' : obstacleTo(own);
    if (obstacle) return { finding, obstacle };
    const plan = planFor(finding, own as Grant[], scope, replace);
    if (!plan.fix && !plan.narrower) return plan;
    const roles = own.map(({ blockPlane }) => blockPlane.role);
    const sources = withNeighbours([finding, ...roles].map(({ span }) => span.source));
    // A fragment is only data, which the code around it may constrain.
    const definitions = roles.filter(({ origin }) => origin !== 'fragment').map(({ span }) => span);
    const constraint = constraintOn(finding.span, definitions, sources);
    return constraint ? { finding, obstacle: constraint } : { ...plan, grants: own as Grant[] };
  });
}

function obstacleTo(placedPatterns: PlacedPattern[]): string | undefined {
  if (placedPatterns.some(({ pattern }) => isTerraformOutput(pattern.span.source))) {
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

function planFor(finding: Finding, grants: Grant[], scope: LintResult, replace: Replace): Plan {
  const { catalog } = scope;
  const [{ glob, matched, blockPlane }] = grants;
  const granted = union(grants.map(({ effective }) => effective));
  if (granted.length === 0) return { finding, obstacle: 'it grants nothing in this catalog' };
  const needed = union(
    grants.map((grant) => difference(grant.effective, grantedByNeighbours(grant))),
  );
  // It is not removed unasked, since it may be all that shows which providers a wider one means.
  if (needed.length === 0 && finding.severity !== 'error') return { finding, obstacle: COVERED };

  const excluded = difference(matched, granted);
  const goal = { plane: blockPlane.plane, needed, spare: granted, excluded, within: glob };
  const fixOf = (replacement: Replacement, effect: string, dropped: Ids): Fix | string => {
    if ('obstacle' in replacement) return replacement.obstacle;
    const { patterns } = replacement;
    const edit = editFor(finding.span, patterns);
    if (!edit && patterns.length === 0) return COVERED;
    if (!edit) return 'the pattern is not an item of a list that could take more';
    const description = `${changeInWords(patterns)}: ${effect} in ${catalogName(catalog)}; ${UNLISTED}.`;
    return { description, effect, patterns, edit, dropped: catalog.namesOf(dropped) };
  };

  const fix = fixOf(replace(goal, finding.span, 'shortest'), 'the role grants the same', []);
  const plan = typeof fix === 'string' ? { finding, obstacle: fix } : { finding, fix };
  const intent = intentOf(grants, scope);
  const dropped = intent ? lostBy(grants, intent.kept, scope) : [];
  if (!intent || dropped.length === 0) return plan;
  const { kept, what, style, doubt } = intent;
  const part = { ...goal, needed: intersection(needed, kept), spare: kept };
  const effect = `this keeps ${what}${doubt ? ` (though ${doubt})` : ''}, and ${lossInWords(dropped, scope)}`;
  const narrower = fixOf(replace(part, finding.span, style), effect, dropped);
  return typeof narrower === 'object' ? { ...plan, narrower: { ...narrower, doubt } } : plan;
}

function changeInWords(patterns: string[]): string {
  if (patterns.length === 0) return 'Remove it';
  const noun = patterns.some((pattern) => pattern.includes('*')) ? 'pattern' : 'operation name';
  return `Replace it with ${counted(patterns.length, noun)}`;
}

/** "the catalog of 2026-08-22". */
export function catalogName({ info }: Catalog): string {
  return info.date === 'unknown' ? `the catalog ${info.source}` : `the catalog of ${info.date}`;
}

/**
 * What the block's other patterns grant wherever this one does. One from an input counts only in
 * the same written list, since a deployment may override another.
 */
function grantedByNeighbours(grant: Grant): Ids {
  const { span } = grant.pattern;
  const { text } = span.source;
  let [from, to] = [span.start, span.end];
  while (from > 0 && !'[]'.includes(text[from - 1])) from--;
  while (to < text.length && !'[]'.includes(text[to])) to++;
  const beside = grant.blockPlane.grants.filter((other) => {
    const { span: place, conditional, fromInput } = other.pattern;
    if (isInvalid(other) || spanKey(place) === spanKey(span)) return false;
    const near = place.source === span.source && place.start >= from && place.start < to;
    return !conditional && (near || !fromInput);
  });
  return union(beside.map(({ matched }) => matched));
}

/** Roles repeat the same few wildcards, so each is searched once. */
function replacer({ catalog, job }: LintResult): Replace {
  const settingsFor = settingsOf(job.config, job);
  const known = new Map<string, Replacement>();
  return (goal, span, style) => {
    if (style === 'names') return { patterns: catalog.namesOf(goal.needed) };
    const settings = settingsFor(span.source.path);
    const [bounds, tolerated] = [boundsOf(settings), toleratedUnder(settings)];
    const key = JSON.stringify([goal, style, bounds, tolerated]);
    const answer =
      known.get(key) ??
      (style === 'providers'
        ? providerPatterns(catalog, goal, bounds, tolerated)
        : replacementFor(catalog, goal, bounds));
    known.set(key, answer);
    return answer;
  };
}
