// The options of the commands that write a role.
import { extname } from 'node:path';
import { InvalidArgumentError } from 'commander';

export const NO_SCOPE = '/subscriptions/00000000-0000-0000-0000-000000000000';

const LANGUAGES: Record<string, 'terraform' | 'bicep'> = { '.tf': 'terraform', '.bicep': 'bicep' };

export function roleName(value: string): string {
  if (value.trim() !== '' && value.length <= 512) return value;
  throw new InvalidArgumentError('It must have from 1 to 512 characters.');
}

export function scope(value: string, all: string[] = []): string[] {
  if (
    !/^\/(subscriptions|providers\/Microsoft\.Management\/managementGroups)\/[^*]+$/i.test(value)
  ) {
    throw new InvalidArgumentError(
      "It must be like /subscriptions/ID, or a management group's id.",
    );
  }
  const scopes = [...new Set([...all, value])];
  if (scopes.filter((known) => /^\/providers/i.test(known)).length < 2) return scopes;
  throw new InvalidArgumentError('Azure allows one management group among the scopes.');
}

/** The language that a file's name asks for. */
export function languageOf(output: string = ''): 'terraform' | 'bicep' | undefined {
  return LANGUAGES[extname(output)];
}
