import type { Drift } from '../analysis/drift.js';
import { sensitiveIn } from '../analysis/sensitive.js';
import { union } from '../analysis/sets.js';
import type { Catalog } from '../catalog/catalog.js';
import { jsonText } from '../report/json.js';
import { catalogData, catalogLine, roleLabel } from '../report/wording.js';
import { addedLines, diameterClause } from '../rules/wildcard-drift.js';
import { fileAndLine, locate } from '../source/source.js';
import { inertLines } from '../wording/lines.js';
import { compareText, counted, numeral, shortened } from '../wording/words.js';

type Changes = Drift['changes'];

export function driftJson(drift: Drift, catalog: Catalog): string {
  const changes = merged(drift.changes).map(
    ({ grant: { blockPlane, pattern }, added, removed }) => ({
      role: blockPlane.role.name,
      file: pattern.span.source.path,
      line: locate(pattern.span).line,
      pattern: pattern.text,
      plane: blockPlane.plane,
      added: catalog.namesOf(added),
      removed,
    }),
  );

  return jsonText({ version: 1, catalog: catalogData(catalog), changes });
}

export function driftText(drift: Drift, catalog: Catalog): string {
  const changes = merged(drift.changes);
  const lines = changes.flatMap((change) => {
    const { grant, added, removed } = change;
    const { role } = grant.blockPlane;
    const counts = [
      ...(added.length > 0 ? [`gained ${counted(added.length, 'operation')}`] : []),
      ...(removed.length > 0 ? [`lost ${counted(removed.length, 'operation')}`] : []),
    ];
    return [
      // The line never starts with the file's name, which a CI runner could take for a command.
      `${roleLabel(role)} at ${fileAndLine(grant.pattern.span)}`,
      `  ${grant.list}: ${shortened(grant.pattern.text)} ${counts.join(' and ')}${diameterClause(change)}`,
      ...addedLines(catalog, added).map((text) => `    + ${text}`),
      ...removed.map((name) => `    - ${name}`),
      '',
    ];
  });
  return inertLines([...lines, tally(changes, catalog), catalogLine(catalog)]);
}

function tally(changes: Changes, catalog: Catalog): string {
  const grown = changes.filter(({ added }) => added.length > 0);
  if (grown.length === 0) return 'No wildcard has gained an operation.';
  const added = union(grown.map((change) => change.added));
  const roles = counted(new Set(grown.map(({ grant }) => grant.blockPlane.role)).size, 'role');
  const sensitive = sensitiveIn(catalog, added).length;
  const gain = `gained ${counted(added.length, 'operation')}`;
  const tail = sensitive > 0 ? `, ${numeral(sensitive)} of them sensitive` : '';
  return `${counted(grown.length, 'wildcard')} in ${roles} ${gain}${tail}.`;
}

/** One for each role, plane and wildcard, however often the role repeats it. */
function merged(changes: Changes): Changes {
  const byRole = new Map<unknown, Map<string, Changes[number]>>();
  for (const change of changes) {
    const { blockPlane, glob } = change.grant;
    const own = byRole.get(blockPlane.role) ?? new Map<string, Changes[number]>();
    const key = `${blockPlane.plane} ${glob.key}`;
    const first = own.get(key);
    const removed = first && [...new Set([...first.removed, ...change.removed])];
    removed?.sort((a, b) => compareText(a.toLowerCase(), b.toLowerCase()));
    own.set(
      key,
      first && removed ? { ...first, added: union([first.added, change.added]), removed } : change,
    );
    byRole.set(blockPlane.role, own);
  }
  return [...byRole.values()].flatMap((own) => [...own.values()]);
}
