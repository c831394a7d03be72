// The one entry that ncc sees, so that the CLI, the Action and the library share their chunks.
export * as library from './index.js';
export const cli = (): Promise<typeof import('./cli/main.js')> => import('./cli/main.js');
export const action = (): Promise<typeof import('./github/main.js')> => import('./github/main.js');
