import type { Reading } from '../../roles/role.js';
import type { Source } from '../../source/source.js';
import { wholeFile } from './decoded.js';
import { powershellRoles } from './powershell/read.js';
import { joined } from './readings.js';
import { shellRoles } from './shell/read.js';

export function readScripts(sources: Source[]): Reading {
  return joined(
    sources.map((source) => {
      const name = source.path.slice(source.path.lastIndexOf('/') + 1);
      const read = /\.psm?1(\.\w+)?$/i.test(name) ? powershellRoles : shellRoles;
      return read(wholeFile(source), name);
    }),
  );
}
