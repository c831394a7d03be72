import { provesAbsence } from '../analysis/partial-catalog.js';
import type { Catalog } from '../catalog/catalog.js';
import { isOperationName } from '../pattern/preprocess.js';
import type { Resource } from '../resources/resource.js';
import type { Reading } from '../roles/role.js';
import { compareSpans, spanKey } from '../source/source.js';
import { compareText } from '../wording/words.js';
import { demandsOfArm, OF_EVERY_DEPLOYMENT } from './from-arm.js';
import { demandsOfTerraform } from './from-terraform.js';
import type { Cause, Demand, Need, Needs } from './need.js';

/** The data operations that Terraform's provider calls, for a catalog that does not list them. */
const DATA =
  /^Microsoft\.(KeyVault\/vaults\/(secrets|keys|keyRotationPolicies|certificate\w+)|AppConfiguration\/\w+\/keyValues)\//;

/** The operations that deploying some resources takes. `reading` must hold every resource. */
export function needsOf(catalog: Catalog, { resources = [], unreadable }: Reading): Needs {
  const operations = new Map<string, Need>();
  const needs: Needs = { operations: [], uncovered: [], elsewhere: [], declarations: 0 };
  const seen = new Set<string>();
  const isFirst = (...key: string[]): boolean => seen.size < seen.add(key.join('\n')).size;

  for (const resource of resources) {
    const demands = demandsOf(resource, catalog);
    const place = spanKey(resource.span);
    if (demands && resource.kind !== 'command' && isFirst(place)) needs.declarations++;
    const template = resource.tool === 'arm' && isFirst('template') ? OF_EVERY_DEPLOYMENT : [];
    const cause = (reason: string): Cause => ({
      span: resource.span,
      resource: nameOf(resource),
      reason,
    });
    for (const demand of [...(demands ?? []), ...template]) {
      const outcome = 'operation' in demand ? checkedAgainst(catalog, demand, resource) : demand;
      if (!outcome) continue;
      if ('uncovered' in outcome) {
        if (isFirst(place, outcome.uncovered)) needs.uncovered.push(cause(outcome.uncovered));
      } else if ('elsewhere' in outcome) {
        if (isFirst(place, 'elsewhere'))
          needs.elsewhere.push(cause(`${outcome.elsewhere} is in Entra ID`));
      } else {
        const key = `${outcome.name.toLowerCase()} ${outcome.plane}`;
        const need = operations.get(key) ?? outcome;
        operations.set(key, need);
        if (isFirst(place, key) && 'reason' in demand) need.because.push(cause(demand.reason));
      }
    }
  }
  for (const { span, message } of unreadable) {
    needs.uncovered.push({
      span,
      resource: span.source.path,
      reason: `it was not read: ${message}`,
    });
  }
  needs.operations = [...operations].sort(([a], [b]) => compareText(a, b)).map(([, need]) => need);
  for (const causes of [needs.uncovered, ...needs.operations.map(({ because }) => because)]) {
    causes.sort((a, b) => compareSpans(a.span, b.span));
  }
  return needs;
}

function demandsOf(resource: Resource, catalog: Catalog): Demand[] | undefined {
  if (resource.tool === 'arm') return demandsOfArm(resource);
  return resource.tool === 'terraform' ? demandsOfTerraform(resource, catalog) : undefined;
}

/** Without the key of a loop, since a cause is a declaration. */
function nameOf({ label, type }: Resource): string {
  const key = label.endsWith(']') ? label.indexOf('[') : -1;
  return (key < 0 ? label : label.slice(0, key)) || type;
}

function checkedAgainst(
  catalog: Catalog,
  { operation, essential }: Extract<Demand, { operation: string }>,
  { type }: Resource,
): Need | { uncovered: string } | undefined {
  const id = catalog.find(operation.toLowerCase());
  // Terraform's provider uses a vault's data plane for its secrets. A template uses the control plane.
  const wantsData = DATA.test(operation) && type.startsWith('azurerm_');
  if (id >= 0) {
    const isData = wantsData ? catalog.inPlane(id, 'data') : !catalog.inPlane(id, 'control');
    return {
      name: catalog.names[id],
      plane: isData ? 'data' : 'control',
      listed: true,
      because: [],
    };
  }
  if (!provesAbsence(catalog) && isOperationName(operation)) {
    return { name: operation, plane: wantsData ? 'data' : 'control', listed: false, because: [] };
  }
  return essential ? { uncovered: `the catalog has no ${operation}` } : undefined;
}
