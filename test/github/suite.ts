import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { install, project } from '../support/runner.js';

export const WIDE = 'Microsoft.Net*ps/delete';
export const TIGHT = 'Microsoft.Network/networkSecurityGroups/read';

/** Installs the Action once for a file, whose tests run at once since they mostly wait. */
export function useProjects() {
  const suite = { servers: [] };
  beforeAll(() => {
    suite.installation = install(realpathSync(mkdtempSync(join(tmpdir(), 'overreach-'))));
  });
  afterAll(() => {
    for (const server of suite.servers) server.stop();
    if (suite.installation) rmSync(suite.installation.scratch, { recursive: true, force: true });
  });
  return async (files, format) => {
    const made = await project(suite.installation, files, format);
    suite.servers.push(made.github);
    return made;
  };
}

export const ofKind = (run, kind) => run.commands.filter(({ command }) => command === kind);
/** What the Action says about itself, rather than about a role. */
export const remarks = (run) => run.commands.filter(({ file }) => !file).map((c) => c.message);
