import { amount } from '../analysis/partial-catalog.js';
import { byProvider } from '../analysis/providers.js';
import { sensitiveIn, sensitivityOf } from '../analysis/sensitive.js';
import type { Catalog, Ids } from '../catalog/catalog.js';
import { groupedBy } from '../collections/grouped.js';
import type { Cause, Need, Needs } from '../needs/need.js';
import { jsonText } from '../report/json.js';
import { catalogData, catalogLine } from '../report/wording.js';
import type { Role } from '../roles/role.js';
import { fileAndLine, locate } from '../source/source.js';
import { inertParagraphs } from '../wording/lines.js';
import { counted, inProse, numeral, shortened } from '../wording/words.js';

export const TRY_IT = 'This is worked out from the files alone: try the role before relying on it.';

const MOST_CAUSES = 2;
const MOST_EXCESS = 20;

/** How a role compares with what is needed. The ids refer to `catalog`. */
export interface Fit {
  role: Role;
  lacks: Need[];
  excess: Ids;
  catalog: Catalog;
}

export function needsText(needs: Needs, fits: Fit[] | undefined, catalog: Catalog): string {
  const parts = [
    ...(fits ? fits.map(fitLines) : [needs.operations.flatMap(needLines)]),
    gapLines('Not covered', needs.uncovered),
    gapLines('Not granted by any Azure role', needs.elsewhere),
    [needsTally(needs), TRY_IT, catalogLine(catalog)],
  ];
  return inertParagraphs(parts);
}

function needLines({ name, plane, listed, because }: Need): string[] {
  const remarks = [
    plane === 'data' && 'data',
    sensitivityOf(name) && 'sensitive',
    !listed && 'unconfirmed',
  ];
  const said = remarks.filter(Boolean).join(', ');
  const rest = because.length - MOST_CAUSES;
  return [
    said ? `${name} (${said})` : name,
    ...because.slice(0, MOST_CAUSES).map((cause) => `  ${causeInWords(cause)}`),
    ...(rest > 0 ? [`  and ${numeral(rest)} more`] : []),
  ];
}

function fitLines({ role, lacks, excess, catalog }: Fit): string[] {
  const sensitive = sensitiveIn(catalog, excess).map(({ name }) => name);
  const providers = byProvider(catalog, excess).sort((a, b) => b.ids.length - a.ids.length);
  const spare =
    excess.length <= MOST_EXCESS
      ? catalog.namesOf(excess).map((name) => (sensitivityOf(name) ? `${name} (sensitive)` : name))
      : [
          `in ${inProse(
            providers.map(({ provider, ids }) => `${provider} (${numeral(ids.length)})`),
            5,
          )}`,
          ...(sensitive.length > 0 ? [`sensitive: ${inProse(sensitive, 5)}`] : []),
        ];
  return [
    `role "${shortened(role.name)}" (${[fileAndLine(role.span), role.variant].filter(Boolean).join(', ')})`,
    lacks.length > 0
      ? `  lacks ${counted(lacks.length, 'operation')}:`
      : '  lacks nothing that is known to be needed',
    ...lacks.flatMap(needLines).map((line) => `    ${line}`),
    `  grants ${amount(catalog, excess.length, 'operation')} for nothing${excess.length > 0 ? ':' : ''}`,
    ...spare.map((line) => `    ${line}`),
  ];
}

function gapLines(title: string, causes: Cause[]): string[] {
  const lines = [...groupedBy(causes, ({ reason }) => reason).values()].map(
    ([first, ...rest]) =>
      `  ${causeInWords(first)}${rest.length > 0 ? ` (and ${numeral(rest.length)} more)` : ''}`,
  );
  return lines.length > 0 ? [`${title}:`, ...lines] : [];
}

export function causeInWords({ span, resource, reason }: Cause): string {
  return `${fileAndLine(span)} ${shortened(resource)}: ${shortened(reason)}`;
}

export function needsTally({ operations, uncovered, declarations }: Needs): string {
  const places = new Set(uncovered.map(({ span }) => fileAndLine(span))).size;
  const unconfirmed = operations.filter(({ listed }) => !listed).length;
  const clauses = [
    `${counted(operations.length, 'operation')} for ${counted(declarations, 'resource')}`,
    places > 0 && `${numeral(places)} not covered, which may need more`,
    unconfirmed > 0 && `${counted(unconfirmed, 'name')} that the partial catalog cannot confirm`,
  ];
  return `${clauses.filter(Boolean).join('; ')}.`;
}

/** Fields are only ever added. `more` are further ones. */
export function needsJson(
  needs: Needs,
  fits: Fit[] | undefined,
  catalog: Catalog,
  more: object,
): string {
  const causeData = ({ span, resource, reason }: Cause): object => {
    const { file, line } = locate(span);
    return { resource, file, line, reason };
  };
  return jsonText({
    version: 1,
    catalog: catalogData(catalog),
    resources: needs.declarations,
    operations: needs.operations.map(({ name, plane, listed, because }) => ({
      name,
      plane,
      listed,
      because: because.map(causeData),
    })),
    uncovered: needs.uncovered.map(causeData),
    entra: needs.elsewhere.map(causeData),
    roles: fits?.map((fit) => ({
      name: fit.role.name,
      file: fit.role.span.source.path,
      variant: fit.role.variant,
      lacks: fit.lacks.map(({ name }) => name),
      excess: fit.catalog.namesOf(fit.excess),
    })),
    ...more,
  });
}
