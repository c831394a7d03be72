import type { BuiltInRoles } from '../built-in/built-in-roles.js';
import type { Catalog } from '../catalog/catalog.js';
import type { Deployment, Needs } from '../needs/need.js';
import { type Config, NO_CONFIG } from './config/config.js';
import { repositoryOf } from './files/paths.js';
import { readRoles } from './files/read-roles.js';
import { type FoundFiles, findFiles } from './files/walk.js';

/** Reading every JSON and YAML file in full would only slow the search for resources. */
const MAY_DECLARE = /\.(tf|tofu|tfvars|hcl|bicep|bicepparam|jsonc?)$/i;

export async function needsIn(
  cwd: string,
  found: FoundFiles,
  catalog: Catalog,
  builtInRoles: BuiltInRoles,
): Promise<Needs> {
  const files = found.files.filter((path) => MAY_DECLARE.test(path) || found.named.has(path));
  const reading = await readRoles(
    cwd,
    { ...found, files },
    { interest: 'resources', builtInRoles },
  );
  const { needsOf } = await import('../needs/needs.js');
  return needsOf(catalog, reading);
}

/** What each entry of the config's `deploys` needs, whichever paths are being checked. */
export async function deploymentsOf(
  cwd: string,
  config: Config,
  catalog: Catalog,
  builtInRoles: BuiltInRoles,
): Promise<Deployment[]> {
  const deployments: Deployment[] = [];
  for (const { role, span, paths } of config.deploys) {
    const found = findFiles(cwd, [repositoryOf(cwd)], { ...NO_CONFIG, include: paths });
    deployments.push({ role, span, needs: await needsIn(cwd, found, catalog, builtInRoles) });
  }
  return deployments;
}
