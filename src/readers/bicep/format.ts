import { BICEP_NAME, mayLeadToAccess } from '../arm/signs.js';
import type { Format } from '../format.js';

export const bicep: Format = {
  names: BICEP_NAME,
  mayMatter: mayLeadToAccess,
  load: async () => (await import('../arm/read.js')).readTemplates,
};
