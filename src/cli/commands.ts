import type { Command } from 'commander';

type Add = (program: Command) => void;

/** In the order of the help. A run loads only the command that it names. */
export const COMMANDS: Record<string, () => Promise<Add>> = {
  lint: async () => (await import('./lint.js')).addLint,
  expand: async () => (await import('./expand.js')).addExpand,
  distance: async () => (await import('./distance.js')).addDistance,
  diff: async () => (await import('./diff.js')).addDiff,
  'who-can': async () => (await import('./who-can.js')).addWhoCan,
  needs: async () => (await import('./needs.js')).addNeeds,
  minimize: async () => (await import('./minimize.js')).addMinimize,
  waive: async () => (await import('./waive.js')).addWaive,
  lock: async () => (await import('./lock.js')).addLock,
  drift: async () => (await import('./drift.js')).addDrift,
  synthesize: async () => (await import('./synthesize.js')).addSynthesize,
  suggest: async () => (await import('./suggest.js')).addSuggest,
  discover: async () => (await import('./discover.js')).addDiscover,
  explore: async () => (await import('./explore.js')).addExplore,
  catalog: async () => (await import('./catalog.js')).addCatalog,
  rules: async () => (await import('./rules.js')).addRules,
};
