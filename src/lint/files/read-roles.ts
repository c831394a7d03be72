import type { BuiltInRoles } from '../../built-in/built-in-roles.js';
import { CORE_ROLES } from '../../built-in/core-roles.js';
import { distinctBy } from '../../collections/grouped.js';
import type { Interest } from '../../readers/format.js';
import { mayDefineRole } from '../../readers/signs.js';
import { unmask } from '../../readers/stand-ins.js';
import { excessOf } from '../../roles/build.js';
import { withoutConsumedFragments } from '../../roles/consumed-fragments.js';
import type { Reading } from '../../roles/role.js';
import { joinedReadings } from '../../roles/role.js';
import { compareSpans, spanKey } from '../../source/source.js';
import { claimFiles, type Overlay } from './claims.js';
import { misread } from './silence.js';
import type { FoundFiles } from './walk.js';
import { workspaceOf } from './workspace.js';

interface ReadOptions {
  overlay?: Overlay;
  interest?: Interest;
  builtInRoles?: BuiltInRoles;
}

/** The roles in the files that were found, in the order of their files and places. */
export async function readRoles(
  cwd: string,
  found: FoundFiles,
  { overlay, interest = 'access', builtInRoles = CORE_ROLES }: ReadOptions = {},
): Promise<Reading> {
  const files = found.files.filter((path) => path !== builtInRoles.file || found.named.has(path));
  const claims = claimFiles(cwd, { ...found, files }, interest, overlay);
  const { byFormat: claimed, sources, unreadable } = claims;
  // A role that is cloned from a built-in one is resolved as it is read.
  if ([...sources.values()].some(({ text }) => mayDefineRole(text))) await builtInRoles.download();
  const paths = [...claimed.values()].flat().map(({ path }) => path);
  const workspace = workspaceOf(cwd, found, sources, paths.sort(), builtInRoles);
  const readings: Reading[] = [{ roles: [], unreadable }];
  for (const [format, own] of claimed) {
    if (own.length > 0) readings.push(await (await format.load())(own, workspace, interest));
  }
  const { roles, resources, unreadable: errors } = joinedReadings(readings);
  unmask(claims.standIns, roles);
  const reading: Reading = {
    roles: [],
    resources,
    unreadable: distinctBy(errors, (it) => spanKey(it.span) + it.message),
  };
  for (const role of withoutConsumedFragments(roles)) {
    const message = excessOf(role);
    if (message) reading.unreadable.push({ span: role.span, message });
    else reading.roles.push(role);
  }
  reading.unreadable.push(...misread(claims.guessed, { ...reading, roles }));
  if (reading.resources?.length) await builtInRoles.download();
  reading.roles.sort((a, b) => compareSpans(a.span, b.span));
  return reading;
}
