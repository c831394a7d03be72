// One bundle serves the library, the command and the Action, so that their shared code ships once.
export * as library from '../../src/index.js';

export const runCommand = (): Promise<unknown> => import('../../src/cli/bin.js');
export const runAction = (): Promise<unknown> => import('../../src/github/bin.js');
