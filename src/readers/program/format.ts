import type { Format } from '../format.js';
import { mayBuildRole } from '../signs.js';

export const program: Format = {
  names: /\.([cm]?[jt]sx?|py|go|csx?)$/i,
  mayMatter: mayBuildRole,
  load: async () => (await import('./read.js')).readPrograms,
};
