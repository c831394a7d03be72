import type { Format } from '../format.js';

export const terraform: Format = {
  names: /\.(tf|tofu|tfvars|hcl)(\.json)?$/i,
  // Any file of a module may hold a role's list, so the reader filters whole modules.
  load: async () => (await import('../terragrunt/read.js')).readWithUnits,
};
