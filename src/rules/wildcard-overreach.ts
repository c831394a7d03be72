import { wholeParts } from '../analysis/distance.js';
import type { Grant } from '../analysis/effective.js';
import { providersNamedBy, spansProviders } from '../analysis/narrow.js';
import { MOST_DIFFERENCES } from '../analysis/near-built-in.js';
import { amount, judgedSpread, onlyReads, provesAbsence } from '../analysis/partial-catalog.js';
import { type ProviderRun, providerRuns } from '../analysis/providers.js';
import { sensitiveIn } from '../analysis/sensitive.js';
import { difference } from '../analysis/sets.js';
import { cached } from '../caching/cached.js';
import type { Catalog, Ids } from '../catalog/catalog.js';
import { type Glob, globOf } from '../pattern/glob.js';
import { repaired } from '../pattern/preprocess.js';
import { counted, numeral } from '../wording/words.js';
import { conditionLines, escalationInWords, escalationsOf } from './escalations.js';
import { type Problem, problemWith, type Severity } from './finding.js';
import { likenessLinesIn } from './likeness.js';
import { expandHint, grantsOrMay } from './phrases.js';
import type { Rule, Run } from './rule.js';
import type { Thresholds } from './rule-sets.js';

const PROVIDERS_SHOWN = 3;
/** `Microsoft.Support/*`, which many built-in roles have, grants 10. */
const HANDFUL = 12;

export const wildcardOverreach: Rule = {
  id: 'wildcard-overreach',
  severity: 'error',
  summary: 'A wildcard reaches across resource providers, or across a whole one.',
  explanation: `Azure's \`*\` runs over slashes and dots, so a pattern that looks narrow can grant \
operations in services that its author never thought of. The diameter measures that spread, after \
the block's exclusions: 0 crosses vendors, 1 crosses resource providers, 2 spans one provider. By \
default 0 and 1 are errors, and 2 is a warning, or a notice if the wildcard only reads, or on a \
complete catalog grants at most ${HANDFUL} control operations, of which none deletes or is sensitive. \
A finding on \
\`*\` says when the role is within ${MOST_DIFFERENCES} operations of Owner or Contributor.`,
  example: {
    bad: { Actions: ['Microsoft.Net*ps/delete'] },
    good: { Actions: ['Microsoft.Network/networkSecurityGroups/delete'] },
  },
  *check(run): Iterable<Problem> {
    // Roles repeat the same few wildcards, and those share one set.
    const describe = cached((ids: Ids) => breakdownOf(run.catalog, ids));
    const likenessLines = likenessLinesIn(run);
    for (const grant of run.wildcards) {
      const problem = overreachOf(grant, run, describe);
      if (problem) yield { ...problem, details: problem.details?.concat(likenessLines(grant)) };
    }
  },
};

interface Breakdown {
  groups: ProviderRun[];
  lines: string[];
}

function breakdownOf(catalog: Catalog, ids: Ids): Breakdown {
  const groups = providerRuns(catalog, ids);
  return { groups, lines: providerLines(catalog, ids, groups) };
}

function overreachOf(
  grant: Grant,
  run: Run,
  describe: (ids: Ids) => Breakdown,
): Problem | undefined {
  const { catalog, settingsFor } = run;
  const [glob, ids] = asProbablyMeant(grant, catalog);
  const { thresholds } = settingsFor(grant.pattern.span.source.path);
  const widestAllowed = Math.max(thresholds.error, thresholds.warning) + 1;
  if (wholeParts(glob.prefix) >= widestAllowed) return undefined;
  const { diameter, witness } = judgedSpread(catalog, glob, ids, grant.blockPlane);
  if (diameter === null || diameter >= widestAllowed) return undefined;

  const { groups, lines } = describe(ids);
  const [worst] = escalationsOf(grant, ids, run);
  const including = worst ? `, including ${escalationInWords(worst)}` : '';
  return problemWith(grant, {
    severity: severityOf(
      diameter,
      onlyReads(catalog, glob, ids),
      isHarmless(grant, catalog),
      thresholds,
    ),
    message: `${extentInWords(grant, catalog, ids, groups, diameter)} (diameter ${diameter})${including}`,
    details: lines.concat(conditionLines(grant, worst)),
    help: adviceOn(grant, diameter),
    reach: { ids, diameter, witness },
  });
}

function adviceOn(grant: Grant, diameter: number): string {
  const { glob, blockPlane } = grant;
  if (diameter > 1 || !spansProviders(glob))
    return `name the operations you need${expandHint(grant)}`;
  const advice = 'name the resource types or operations you need';
  if (glob.suffix === '') return `${advice}; \`overreach needs PATH\` finds those of a deployment`;
  return providersNamedBy(blockPlane.role).size > 0
    ? `${advice}; \`overreach lint --fix --narrow\` keeps the providers that the role names`
    : advice + expandHint(grant);
}

/** A malformed pattern that matches nothing is measured as it was probably meant. */
function asProbablyMeant(grant: Grant, catalog: Catalog): [Glob, Ids] {
  if (grant.faults.length === 0 || grant.matched.length > 0) return [grant.glob, grant.effective];
  const glob = globOf(repaired(grant.pattern.text));
  const ids = difference(catalog.match(glob, grant.blockPlane.plane), grant.blockPlane.excluded);
  return ids.length > 0 ? [glob, ids] : [grant.glob, ids];
}

/** A few data operations can be all that a service holds, and a partial catalog cannot count. */
function isHarmless({ effective, blockPlane }: Grant, catalog: Catalog): boolean {
  if (blockPlane.plane === 'data' || !provesAbsence(catalog)) return false;
  if (effective.length === 0 || effective.length > HANDFUL) return false;
  const deletes = effective.some((id) => catalog.keys[id].endsWith('/delete'));
  return !deletes && sensitiveIn(catalog, effective).length === 0;
}

function severityOf(
  diameter: number,
  reads: boolean,
  harmless: boolean,
  thresholds: Thresholds,
): Severity {
  if (diameter > thresholds.error)
    return (reads || harmless) && diameter > 1 ? 'notice' : 'warning';
  return reads && !thresholds.failOnReads ? 'warning' : 'error';
}

function extentInWords(
  grant: Grant,
  catalog: Catalog,
  ids: Ids,
  groups: ProviderRun[],
  diameter: number,
): string {
  const grants = `${grantsOrMay(grant)} ${amount(catalog, ids.length, 'operation')}`;
  if (groups.length > 1) return `${grants} across ${counted(groups.length, 'resource provider')}`;
  const scope = ['any vendor', 'any provider that fits', 'its provider'][diameter] ?? 'its type';
  if (groups.length === 0) return `can reach across ${scope}`;
  const { provider } = groups[0];
  if (diameter < 2 && !provesAbsence(catalog))
    return `${grants} in ${provider}, and can reach ${scope}`;
  return `${grants} ${diameter > 2 ? 'within one resource type of' : 'across'} ${provider}`;
}

/** The providers with the most operations, each with a telling one. */
function providerLines(catalog: Catalog, ids: Ids, groups: ProviderRun[]): string[] {
  if (groups.length < 2) return [];
  const size = ({ from, to }: ProviderRun): number => to - from;
  const largest = groups.toSorted((a, b) => size(b) - size(a));
  const shown = groups.length > PROVIDERS_SHOWN + 1 ? largest.slice(0, PROVIDERS_SHOWN) : largest;
  const width = Math.max(...shown.map(({ provider }) => provider.length));
  const digits = numeral(size(shown[0])).length;
  const lines = shown.map(({ provider, from, to }) => {
    const own = ids.slice(from, to);
    const count = numeral(own.length).padStart(digits);
    return `${provider.padEnd(width)}  ${count}${own.length > 1 ? ', such as' : ','} ${sample(catalog, own)}`;
  });
  const rest = groups.length - shown.length;
  return rest > 0 ? [...lines, `and ${numeral(rest)} more providers`] : lines;
}

function sample(catalog: Catalog, ids: Ids): string {
  const [sensitive] = sensitiveIn(catalog, ids);
  return sensitive?.name ?? catalog.namesOf(ids).reduce((a, b) => (b.length < a.length ? b : a));
}
