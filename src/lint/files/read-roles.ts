import { isAbsolute, sep } from 'node:path';
import type { BuiltInRoles } from '../../built-in/built-in-roles.js';
import { CORE_ROLES } from '../../built-in/core-roles.js';
import type { Format, Interest } from '../../readers/format.js';
import { FORMATS, formatOf } from '../../readers/formats.js';
import { mayDefineRole } from '../../readers/signs.js';
import { excessOf } from '../../roles/build.js';
import { withoutConsumedFragments } from '../../roles/consumed-fragments.js';
import type { Reading, Unreadable } from '../../roles/role.js';
import { decode, UTF8 } from '../../source/encoding.js';
import { compareSpans, type Source } from '../../source/source.js';
import { causeOf } from '../../wording/user-error.js';
import { readBytes } from './bytes.js';
import { type FoundFiles, STANDARD_INPUT } from './walk.js';
import { TOO_LARGE, workspaceOf } from './workspace.js';

/** Sources, by path, to read in place of what is on disk. */
export type Overlay = ReadonlyMap<string, Source>;

/** The roles in the files that were found, in the order of their files and places. */
export async function readRoles(
  cwd: string,
  found: FoundFiles,
  overlay?: Overlay,
  interest: Interest = 'access',
  builtInRoles: BuiltInRoles = CORE_ROLES,
): Promise<Reading> {
  const sources = new Map(overlay);
  const claimed = new Map<Format, Source[]>(FORMATS.map((format) => [format, []]));
  const unreadable = found.closed.map(([path, cause]) => wholeFile(path, cause));
  for (const path of found.files) {
    const named = found.named.size > 0 && found.named.has(path);
    if (path === builtInRoles.file && !named) continue;
    const source = overlay?.get(path) ?? readSource(cwd, path, named, unreadable);
    const format = source && formatOf(source, interest, named);
    if (!source || !format) continue;
    sources.set(path, source);
    claimed.get(format)?.push(source);
  }

  // A role that is cloned from a built-in one is resolved as it is read.
  if ([...sources.values()].some(({ text }) => mayDefineRole(text))) await builtInRoles.download();
  const paths = [...claimed.values()].flat().map(({ path }) => path);
  const workspace = workspaceOf(cwd, found, sources, paths.sort(), builtInRoles);
  const readings: Reading[] = [{ roles: [], unreadable }];
  for (const [format, own] of claimed) {
    if (own.length > 0) readings.push(await (await format.load())(own, workspace, interest));
  }
  const reading: Reading = {
    roles: [],
    resources: readings.flatMap((part) => part.resources ?? []),
    unreadable: readings.flatMap((part) => part.unreadable),
  };
  for (const role of withoutConsumedFragments(readings.flatMap((part) => part.roles))) {
    const message = excessOf(role);
    if (message) reading.unreadable.push({ span: role.span, message });
    else reading.roles.push(role);
  }
  if (reading.resources?.length) await builtInRoles.download();
  reading.roles.sort((a, b) => compareSpans(a.span, b.span));
  return reading;
}

function readSource(
  cwd: string,
  path: string,
  named: boolean,
  unreadable: Unreadable[],
): Source | undefined {
  try {
    const bytes = readBytes(
      path === STANDARD_INPUT && named ? 0 : isAbsolute(path) ? path : cwd + sep + path,
    );
    if (bytes instanceof Uint8Array) {
      const { text, encoding } = decode(bytes);
      return { path, text, encoding };
    }
    if (named || bytes.seemsToDefineRole) unreadable.push(wholeFile(path, TOO_LARGE));
  } catch (error) {
    unreadable.push(wholeFile(path, causeOf(error)));
  }
  return undefined;
}

function wholeFile(path: string, message: string): Unreadable {
  return { span: { source: { path, text: '', encoding: UTF8 }, start: 0, end: 0 }, message };
}
