import { loadCatalog, type Note } from '../catalog/load.js';
import { UserError } from '../wording/user-error.js';

/** `pinned` unless another is named. A download that fails must not stop the check. */
export function catalogLoader(warn: Note): typeof loadCatalog {
  return async (named, note, cwd) => {
    const choice = named ?? 'pinned';
    try {
      return await loadCatalog(choice, note, cwd);
    } catch (error) {
      if (!(error instanceof UserError) || !['pinned', 'latest'].includes(choice)) throw error;
      warn(
        `Using the bundled catalog, which is partial, so counts are lower bounds and no fix is offered: ${error.message}`,
      );
      return loadCatalog('bundled', note, cwd);
    }
  };
}
