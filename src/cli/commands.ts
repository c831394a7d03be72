import type { Command } from 'commander';

type Add = (program: Command) => void;

/** In the order of the help. A run loads only the command that it names. */
export const COMMANDS: Record<string, () => Promise<Add>> = {
  lint: async () => (await import('./lint.js')).addLint,
  expand: async () => (await import('./expand.js')).addExpand,
  distance: async () => (await import('./distance.js')).addDistance,
  catalog: async () => (await import('./catalog.js')).addCatalog,
  rules: async () => (await import('./rules.js')).addRules,
};
