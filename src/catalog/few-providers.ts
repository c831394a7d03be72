import type { Note } from '../wording/note.js';
import { counted } from '../wording/words.js';
import type { Catalog } from './catalog.js';

const FEW_PROVIDERS = 50;

/** One provider's listing passes for a complete catalog, and would hide every overreach. */
export function noteIfFew(catalog: Catalog, subject: string, note: Note): void {
  if (!catalog.info.complete) return;
  const { providers } = catalog;
  if (providers.length >= FEW_PROVIDERS) return;
  note(
    `${subject} holds only ${counted(providers.length, 'provider')}, and what wildcards reach ` +
      'beyond is not seen; `overreach catalog import FILE --catalog pinned` merges it onto the full listing',
  );
}
