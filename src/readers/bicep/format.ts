import { BICEP_NAME, linksIn, mayHoldRole } from '../arm/signs.js';
import type { Format } from '../format.js';

export const bicep: Format = {
  names: BICEP_NAME,
  // A file's modules may define roles, and lie outside the folder that is being checked.
  claims: (text) => mayHoldRole(text) || linksIn(text).length > 0,
  load: async () => (await import('../arm/read.js')).readTemplates,
};
