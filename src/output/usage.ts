// How a role compares with what a log shows was used.

import { amount } from '../analysis/partial-catalog.js';
import { sensitivityOf } from '../analysis/sensitive.js';
import type { Comparison, Synthesis } from '../analysis/synthesize.js';
import type { Catalog } from '../catalog/catalog.js';
import { jsonText } from '../report/json.js';
import { catalogData, catalogLine } from '../report/wording.js';
import { withReason } from '../rules/phrases.js';
import { fileAndLine } from '../source/source.js';
import { inertLines } from '../wording/lines.js';
import { counted, shortened } from '../wording/words.js';

export const BLIND_SPOT = 'The Activity Log omits most reads and the data plane.';

export function usageJson(roles: Comparison[], synthesis: Synthesis, catalog: Catalog): string {
  const { used, denied, ignored } = synthesis;
  return jsonText({
    version: 1,
    catalog: catalogData(catalog),
    used: [...used.control, ...used.data],
    denied,
    ignored,
    roles: roles.map(({ role, ...lists }) => ({
      name: role.name,
      file: role.span.source.path,
      ...lists,
    })),
  });
}

export function usageText(roles: Comparison[], { denied }: Synthesis, catalog: Catalog): string {
  const lines = roles.flatMap(({ role, unused, unrecorded, notGranted }) => {
    return [
      `"${shortened(role.name)}" at ${fileAndLine(role.span)}`,
      `  Granted and unused: ${amount(catalog, unused.length, 'operation')}`,
      ...sensitiveFirst(unused).map((text) => `    - ${text}`),
      `  Cannot be judged: ${amount(catalog, unrecorded.length, 'operation')}. ${BLIND_SPOT}`,
      ...(notGranted.length > 0
        ? [`  Used, but not granted by this role: ${counted(notGranted.length, 'operation')}`]
        : []),
      ...notGranted.map((name) => `    + ${name}`),
      '',
    ];
  });
  lines.push(
    `Denied: ${counted(denied.length, 'operation')}`,
    ...denied.map(({ operation, events }) => `  ! ${operation} (${counted(events, 'event')})`),
    catalogLine(catalog),
  );
  return inertLines(lines);
}

function sensitiveFirst(names: string[]): string[] {
  return [
    ...names.flatMap((name) => sensitivityOf(name) ?? []).map(withReason),
    ...names.filter((name) => !sensitivityOf(name)),
  ];
}
