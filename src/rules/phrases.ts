// Wording that several rules share.
import type { Absence } from '../analysis/absence.js';
import { mayBeExcluded, type PlacedPattern } from '../analysis/effective.js';
import type { Sensitive } from '../analysis/sensitive.js';
import type { Catalog } from '../catalog/catalog.js';
import { providerOf } from '../catalog/catalog.js';
import { trim } from '../pattern/preprocess.js';

/** Only a well-formed pattern is offered as a command, since people paste these into a shell. */
export function expandHint({ pattern, blockPlane }: PlacedPattern): string {
  const text = trim(pattern.text);
  if (!/^[\w.*/:{}-]+$/.test(text)) return '';
  return `; \`overreach expand '${text}'${blockPlane.plane === 'data' ? ' --data' : ''}\` lists them`;
}

/** "may grant" where an exclusion that cannot be known could take it back. */
export function grantsOrMay(grant: PlacedPattern): string {
  return mayBeExcluded(grant) ? 'may grant' : 'grants';
}

export function withReason({ name, reason }: Sensitive): string {
  return `${name}, which ${reason}`;
}

export function absencePhrase(
  absence: Absence,
  { pattern }: PlacedPattern,
  catalog: Catalog,
): string {
  if (absence.kind === 'entra') return 'is a Microsoft Entra ID permission, not an Azure operation';
  const { date } = catalog.info;
  const where = date === 'unknown' ? 'the catalog' : `the catalog of ${date}`;
  return absence.kind === 'provider'
    ? `names the provider ${providerOf(trim(pattern.text))}, which is not in ${where}`
    : `matches no operation in ${where}`;
}

export function didYouMean(absence: Absence): string {
  return absence.kind !== 'entra' && absence.meant ? `; did you mean ${absence.meant}?` : '';
}
