import type { Format } from '../format.js';

export const terraform: Format = {
  names: /\.(tf|tofu|tfvars)(\.json)?$/i,
  // Any file of a module may hold a role's list. The reader scans the text before it parses any.
  claims: () => true,
  load: async () => (await import('./read.js')).readTerraform,
};
