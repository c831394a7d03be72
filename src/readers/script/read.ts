import type { Reading } from '../../roles/role.js';
import { joinedReadings } from '../../roles/role.js';
import type { Source } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import { LimitError } from '../../values/limits.js';
import { mayDefineRole, mayHoldRoleData, mayNameList } from '../signs.js';
import { textFrom } from './data.js';
import { type Decoded, wholeFile } from './decoded.js';
import { definedRoles } from './defined-roles.js';
import { Machine } from './machine.js';
import { followPowerShell } from './powershell/statements.js';
import { followShell } from './shell/commands.js';

export function readScripts(sources: Source[], workspace: Workspace): Reading {
  const read = (source: Source): Reading => {
    const named = /\.psm?1(\.\w+)?$/i.test(source.path);
    const follow =
      named || /^#!.*\b(pwsh|powershell)/.test(source.text) ? followPowerShell : followShell;
    return readingOf(new Machine(wholeFile(source), workspace), (machine) =>
      follow(machine, machine.script),
    );
  };
  return joinedReadings(sources.map(read));
}

/** The roles in another language's string: JSON, or a command such as a provisioner's. */
export function rolesInString(written: Decoded): Reading {
  const follow = /-Az(ureRm)?Role/i.test(written.text) ? followPowerShell : followShell;
  const reading = readingOf(new Machine(written), (machine) => {
    if (!/^\s*[{[]/.test(written.text)) follow(machine, written);
    else machine.candidates.add(textFrom(written));
  });
  // The files that such a command takes are written by other resources, and read there.
  return { ...reading, roles: reading.roles.filter(({ blocks }) => blocks.length > 0) };
}

/** What comes of following the scripts of one file. */
export function readingOf(machine: Machine, follow: (machine: Machine) => void): Reading {
  const { script: file, resources, unreadable } = machine;
  try {
    follow(machine);
    const { source } = file.spanAt(0, 0);
    const roles = definedRoles(machine).map((role) =>
      role.span.source === source ? role : { ...role, passed: true },
    );
    const span = machine.unclosedQuote;
    const swallowed =
      roles.length + unreadable.length === 0 && mayDefineRole(file.text) && mayNameList(file.text);
    if (span && swallowed)
      unreadable.push({ message: 'a quote here or earlier is never closed', span });
    return { roles, resources, unreadable };
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    const at = Math.min(error.offset, machine.script.text.length);
    const span = machine.script.spanAt(at, Math.min(at + 1, machine.script.text.length));
    const onlyAssigns = !mayDefineRole(file.text) && !mayHoldRoleData(file.text);
    const roles = machine.roles.map(({ role }) => role);
    return { roles, resources, unreadable: [{ message: error.message, span, onlyAssigns }] };
  }
}
