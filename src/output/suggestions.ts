// The built-in roles that cover some operations, in words and as JSON.

import { amount } from '../analysis/partial-catalog.js';
import { MOST_ROLES, type Ranking, type Suggestion } from '../analysis/suggest.js';
import type { BuiltInRoles } from '../built-in/built-in-roles.js';
import type { Catalog } from '../catalog/catalog.js';
import { jsonText } from '../report/json.js';
import { catalogData, catalogLine } from '../report/wording.js';
import type { Role } from '../roles/role.js';
import { withReason } from '../rules/phrases.js';
import { locate } from '../source/source.js';
import { inertLines } from '../wording/lines.js';
import { counted, inProse, numeral, shortened } from '../wording/words.js';

const SENSITIVE_SHOWN = 2;
const UNCOVERED_SHOWN = 5;

interface SuggestionData {
  roles: { name: string; id: string }[];
  excess: number;
  sensitive: string[];
}

export function suggestionData(suggestion: Suggestion): SuggestionData {
  return {
    roles: suggestion.roles.map(({ name, id }) => ({ name, id })),
    excess: excessOf(suggestion),
    sensitive: suggestion.sensitive.map(({ name }) => name),
  };
}

/** The ranking for a role, or for operations that the user named. */
interface Result {
  role?: Role;
  operations: number;
  ranking: Ranking;
}

export function rankingsJson(results: Result[], catalog: Catalog, known: BuiltInRoles): string {
  return jsonText({
    version: 1,
    catalog: catalogData(catalog),
    builtInRoles: { count: known.all().length, complete: known.isComplete() },
    results: results.map(({ role, operations, ranking }) => ({
      role: role ? roleData(role) : null,
      operations,
      suggestions: ranking.suggestions.map(suggestionData),
      uncovered: ranking.uncovered,
    })),
  });
}

export function rankingsText(results: Result[], catalog: Catalog, known: BuiltInRoles): string {
  const lines = results.flatMap(({ role, operations, ranking }) => {
    const place = role && roleData(role);
    const whose = place ? ` of "${shortened(place.name)}" at ${place.file}:${place.line}` : '';
    const body = operations > 0 ? rankingLines(ranking, catalog, known) : ['no role is needed'];
    return [
      `To cover ${counted(operations, 'operation')}${whose}:`,
      ...body.map((line) => `  ${line}`),
      '',
    ];
  });
  return inertLines([...lines, catalogLine(catalog)]);
}

function roleData({ name, span }: Role): { name: string; file: string; line: number } {
  const { file, line } = locate(span);
  return { name, file, line };
}

function rankingLines(ranking: Ranking, catalog: Catalog, known: BuiltInRoles): string[] {
  if (ranking.suggestions.length === 0) return [noCover(ranking, known)];
  return ranking.suggestions.flatMap((suggestion, index) => {
    const { sensitive } = suggestion;
    const rest = sensitive.length - SENSITIVE_SHOWN;
    return [
      `${index + 1}. ${namesOf(suggestion)}`,
      `   grants ${excessInWords(suggestion, catalog)}`,
      ...sensitive.slice(0, SENSITIVE_SHOWN).map((one) => `     ${withReason(one)}`),
      ...(rest > 0 ? [`     and ${numeral(rest)} more`] : []),
    ];
  });
}

/** One sentence for a command whose main job is another. */
export function bestInWords(ranking: Ranking, catalog: Catalog, known: BuiltInRoles): string {
  const [best] = ranking.suggestions;
  const hint = known.isComplete() ? '' : `; ${partialListing(known)}`;
  if (!best) return noCover(ranking, known) + hint;
  const [noun, verb] = best.roles.length === 1 ? ['role is', 'grants'] : ['roles are', 'grant'];
  const excess = excessInWords(best, catalog);
  return `the nearest built-in ${noun} ${namesOf(best)}, which ${verb} ${excess}${hint}`;
}

export function partialListing(known: BuiltInRoles): string {
  const count = counted(known.all().length, 'built-in role');
  return `only ${count} were compared, and \`overreach catalog update\` gets all`;
}

function noCover({ uncovered }: Ranking, known: BuiltInRoles): string {
  const atHand = known.isComplete() ? '' : ' at hand';
  return uncovered.length > 0
    ? `no built-in role${atHand} grants ${inProse(uncovered, UNCOVERED_SHOWN)}`
    : `no ${MOST_ROLES} built-in roles${atHand} cover all of it`;
}

function namesOf({ roles }: Suggestion): string {
  return roles.map(({ name }) => name).join(' + ');
}

function excessOf({ excess }: Suggestion): number {
  return excess.control.length + excess.data.length;
}

function excessInWords(suggestion: Suggestion, catalog: Catalog): string {
  const excess = excessOf(suggestion);
  if (excess === 0) return 'nothing more that the catalog lists';
  const { length } = suggestion.sensitive;
  const sensitive = length === 0 ? 'none' : numeral(length);
  return `${amount(catalog, excess, 'more operation')}, ${sensitive} sensitive`;
}
