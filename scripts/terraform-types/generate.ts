// Writes catalog/terraform-types.txt: the type in Azure of each of the azurerm provider's resources.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { groupedBy } from '../../src/collections/grouped.js';
import { typeOfId } from '../../src/needs/azure-type.js';
import { pulumiTypesIn, terraformTypesIn } from './declarations.js';
import { paired } from './pair.js';

const HERE = import.meta.dirname;
const OUTPUT = join(HERE, '../../catalog/terraform-types.txt');

/** Version 3 has the types that version 4 removed. The later one wins. */
const PROVIDER_VERSIONS = [3, 4];

const types = new Map<string, { name: string; azure: string; named: boolean }>();
for (const version of PROVIDER_VERSIONS) {
  const folder = (name: string): string => join(HERE, 'node_modules', `${name}-${version}`);
  const pairs = paired(
    terraformTypesIn(folder('terraform-names')),
    pulumiTypesIn(folder('azure-ids')),
  );
  // A new layout of either package must not shrink the table unnoticed.
  if (pairs.size < 900) throw new Error(`only ${pairs.size} types of version ${version} pair up`);
  for (const [{ name, arguments: own }, { id }] of pairs) {
    const azure = id && typeOfId(id);
    if (azure) types.set(name, { name, azure, named: own.has('nam') });
  }
}

// A type with no name of its own, and with the id of another, only sets a part of that other.
const sharing = groupedBy(types.values(), ({ azure }) => azure.toLowerCase());
const lines = [...types.values()].map(({ name, azure, named }) => {
  const isPart = !named && sharing.get(azure.toLowerCase())?.some((other) => other.named);
  return `${name} ${azure}${isPart ? ' part' : ''}\n`;
});
writeFileSync(OUTPUT, lines.sort().join(''));
console.log(`${lines.length} types`);
