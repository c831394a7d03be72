import facts from '../../rules/needs.json' with { type: 'json' };
import { cached } from '../caching/cached.js';
import { readText } from '../disk/files.js';
import { installedPath } from '../disk/installation.js';

/** What is known of one of the azurerm provider's types. `rules/needs.json` explains the keys. */
export interface TerraformType {
  type?: string;
  /** It sets a part of a resource of that type, and so never deletes one. */
  part?: boolean;
  also?: string[];
  /** What is asked for only where an argument or a block of this name is set. */
  blocks?: Record<string, string[]>;
  only?: string[];
  lookUp?: string[];
  unknown?: string;
}

const WRITTEN = Object.entries(facts.terraform as Record<string, TerraformType>).map(
  ([names, known]) => ({ names: new RegExp(`^azurerm_(?:${names})$`), known }),
);

let generated: Map<string, TerraformType> | undefined;

function generatedType(name: string): TerraformType | undefined {
  generated ??= new Map(
    readText(installedPath('catalog/terraform-types.txt'))
      .split(/\r?\n/)
      .map((line) => line.split(' '))
      .map(([key, type, part]) => [key, { type, part: part !== undefined }]),
  );
  return generated.get(name);
}

export const terraformType = cached((name: string): TerraformType => {
  const known = WRITTEN.find(({ names }) => names.test(name))?.known;
  return { ...generatedType(name), ...(known?.type && { part: false }), ...known };
});
