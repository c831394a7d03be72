// Reads the type declarations of two packages that wrap one Terraform provider. One has
// Terraform's names, and the other an example of each resource's id in Azure.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export interface Declared {
  name: string;
  /** In lower case and singular, since the packages differ in both. */
  arguments: Set<string>;
}

export interface WithId extends Declared {
  id?: string;
}

const META = ['id', 'timeout'];

function argumentsOf(text: string, declaration: RegExp): Set<string> {
  const body = text.slice(text.search(declaration)).split(/^\}/m)[0];
  const names = [...body.matchAll(/^ {4}(?:readonly )?(\w+)\??:/gm)].map(([, name]) =>
    name.toLowerCase().replace(/(ies|y|e?s|e)$/, ''),
  );
  return new Set(names.filter((name) => !META.includes(name)));
}

/** The resources of a CDK for Terraform package, without its data sources. */
export function terraformTypesIn(folder: string): Declared[] {
  return readdirSync(join(folder, 'lib')).flatMap((entry) => {
    const file = join(folder, 'lib', entry, 'index.d.ts');
    if (/^(data-azurerm|provider$)/.test(entry) || !existsSync(file)) return [];
    const text = readFileSync(file, 'utf8');
    const name = /tfResourceType = "(\w+)"/.exec(text)?.[1];
    return name
      ? { name, arguments: argumentsOf(text, /interface \w+ extends \w+\.TerraformMeta/) }
      : [];
  });
}

/** The resources of Pulumi's package, less those that are only former names of another. */
export function pulumiTypesIn(folder: string): WithId[] {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return files.sort().flatMap((path) => {
    if (!/^\w+\/\w+\.d\.ts$/.test(path)) return [];
    const text = readFileSync(join(folder, path), 'utf8');
    const type = /class (\w+) extends pulumi\.CustomResource/.exec(text)?.[1];
    if (!type || /@deprecated azure\.\S+ has been deprecated in favor/.test(text)) return [];
    return {
      name: path.replace('.d.ts', ''),
      arguments: argumentsOf(text, new RegExp(`interface ${type}Args\\b`)),
      id: /pulumi import \S+ \S+ +["'\\]*([^\s"'|;\\]+)/.exec(text)?.[1],
    };
  });
}
