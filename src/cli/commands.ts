import type { Command } from 'commander';

type Add = (program: Command) => void;

type Commands = Record<string, () => Promise<Add>>;

/** Under their headings in the help. A run loads only the command that it names. */
export const GROUPS: Record<string, Commands> = {
  'Check access:': {
    lint: async () => (await import('./lint.js')).addLint,
    diff: async () => (await import('./diff.js')).addDiff,
    'who-can': async () => (await import('./who-can.js')).addWhoCan,
    waive: async () => (await import('./waive.js')).addWaive,
    rules: async () => (await import('./rules.js')).addRules,
  },
  'Write a narrower role:': {
    needs: async () => (await import('./needs.js')).addNeeds,
    synthesize: async () => (await import('./synthesize.js')).addSynthesize,
    suggest: async () => (await import('./suggest.js')).addSuggest,
    minimize: async () => (await import('./minimize.js')).addMinimize,
  },
  'Understand a wildcard:': {
    expand: async () => (await import('./expand.js')).addExpand,
    explore: async () => (await import('./explore.js')).addExplore,
    distance: async () => (await import('./distance.js')).addDistance,
    discover: async () => (await import('./discover.js')).addDiscover,
  },
  'Keep up with Azure:': {
    catalog: async () => (await import('./catalog.js')).addCatalog,
    lock: async () => (await import('./lock.js')).addLock,
    drift: async () => (await import('./drift.js')).addDrift,
  },
};

export const COMMANDS: Commands = Object.assign({}, ...Object.values(GROUPS));
