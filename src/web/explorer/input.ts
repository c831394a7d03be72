import type { Catalog } from '../../catalog/catalog.js';
import type { Plane } from '../../catalog/entry.js';
import { check } from '../../lint/check.js';
import { NO_CONFIG } from '../../lint/config/config.js';
import { trim } from '../../pattern/preprocess.js';
import { readDocuments } from '../../readers/documents.js';
import { type PageData, pageDataOf } from '../../report/page-data.js';
import { excessOf } from '../../roles/build.js';
import { UTF8 } from '../../source/encoding.js';
import { locate, type Source } from '../../source/source.js';
import { parseJson } from '../../values/json.js';
import { UserError } from '../../wording/user-error.js';

/** What was typed. All of it is kept in the address, under these names. */
export interface Input {
  mode: 'patterns' | 'role';
  patterns: string;
  exclusions: string;
  plane: Plane;
  role: string;
}

const NO_ROLE = {
  role: 'This JSON holds no Azure role: one has a list such as "Actions".',
  patterns: 'These are not Azure patterns, which look like Microsoft.Compute/*/read.',
};

/** Lints the input as the CLI would with no config. Nothing where nothing was typed. */
export function reviewInput(catalog: Catalog, input: Input): PageData | undefined {
  const text = input.mode === 'role' ? input.role : roleFrom(input);
  if (text.trim() === '') return undefined;
  const source: Source = { path: 'role.json', text, encoding: UTF8 };
  const reading = readDocuments([source], parseJson);
  const error = reading.roles.length === 0 && parseJson(source).error;
  if (error) {
    const { line, column } = locate(error.span);
    throw new UserError(`Line ${line}, column ${column}: ${error.message}.`);
  }
  if (reading.roles.length === 0) {
    throw new UserError(NO_ROLE[input.mode]);
  }
  const excess = reading.roles.map(excessOf).find(Boolean);
  if (excess) throw new UserError(`Not checked: ${excess}.`);
  return pageDataOf(check(catalog, reading, { config: NO_CONFIG }));
}

/** A role that is sound in all but its patterns, so that every finding is about them. */
function roleFrom({ patterns, exclusions, plane }: Input): string {
  const [granting, excluding] = [listIn(patterns), listIn(exclusions)];
  if (granting.length === 0) return '';
  const lists =
    plane === 'data'
      ? { Actions: [], DataActions: granting, NotDataActions: excluding }
      : { Actions: granting, NotActions: excluding };
  const scope = '/subscriptions/00000000-0000-0000-0000-000000000000';
  return JSON.stringify({
    Name: 'Typed',
    Description: 'Typed',
    ...lists,
    AssignableScopes: [scope],
  });
}

/** One a line or between commas, with or without the quotes that a copied list has. */
function listIn(text: string): string[] {
  return text
    .split(/[\n,]/)
    .map((item) => trim(item).replace(/^(["'])(.*)\1$/, '$2'))
    .filter(Boolean);
}
