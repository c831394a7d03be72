// The files that a script writes and reads, and those of the repository that it names.
import { posix } from 'node:path';
import { type Source, type Span, spanKey } from '../../source/source.js';
import {
  type Datum,
  isNothing,
  nothing,
  oneOf,
  optionsIn,
  spelling,
  type Text,
  textFrom,
} from './data.js';
import { HOLE, wholeFile } from './decoded.js';
import type { Machine } from './machine.js';
import type { Hole } from './text.js';

export function writeFile(machine: Machine, path: Datum, content: Datum): void {
  if (/^\/dev\//.test(spelling(path)) || isNothing(path)) return;
  const { disk } = machine;
  const key = keyOf(path);
  const name = posix.basename(key);
  const file = machine.field(disk, key, path.span, () => nothing(path.span));
  for (const other of disk.fields.values()) {
    // One file may go by two paths.
    const alias =
      other !== file &&
      (posix.basename(other.key) === name || (path.kind !== 'text' && !isTemporary(path)));
    if (alias) machine.set(other, oneOf([other.content, content], path.span));
  }
  machine.spend(disk.fields.size / 8);
  // After a change of folder, the same path may name another file.
  const moved = machine.folderChanges !== (machine.writtenAfter.get(key) ?? machine.folderChanges);
  machine.writtenAfter.set(key, machine.folderChanges);
  machine.set(file, moved ? oneOf([file.content, content], path.span) : content);
}

function isTemporary(path: Datum): boolean {
  return path.kind === 'instance' && /mktemp|temp/i.test(path.outside?.reason ?? '');
}

/** Only what replaces a whole file is followed. */
export function appendToFile(machine: Machine, path: Datum, content: Datum, span: Span): void {
  const change = machine.unknown('the script puts it together from pieces', span, [content]);
  if (!spelling(path).includes(HOLE) || machine.disk.fields.has(keyOf(path))) {
    writeFile(machine, path, change);
  }
}

export function readFile(machine: Machine, paths: Datum, span: Span): Datum {
  const contents = optionsIn(paths).flatMap((path): Datum[] => {
    const name = posix.basename(keyOf(path));
    const own = machine.disk.fields.get(keyOf(path));
    const files = own
      ? [own]
      : [...machine.disk.fields.values()].filter(({ key }) => posix.basename(key) === name);
    const written = files.flatMap(({ content }) => optionsIn(content));
    if (own && !written.some(isNothing)) return written;
    const kept = filesAt(machine, path);
    for (const text of kept) machine.opened.add(text);
    const found = [...written.filter((it) => !isNothing(it)), ...kept];
    if (found.length === 0) return [missing(machine, path, span)];
    machine.spend(machine.handled.length / 8);
    const handled = machine.handled.find(({ text, change }) => change && mentions(text, name));
    return handled && !own ? [...found, machine.instance(span, handled.change)] : found;
  });
  return oneOf(contents, span);
}

function missing(machine: Machine, path: Datum, span: Span): Datum {
  if (path.kind === 'instance') return path;
  const { stands }: Hole =
    path.kind === 'text' && spelling(path) === HOLE ? path.decoded.spanAt(0, 1) : path.span;
  if (stands?.kind === 'instance') return stands;
  const named = !spelling(path).endsWith(HOLE);
  return machine.unknown(
    named ? 'its file is not in the repository' : 'its path is computed',
    span,
  );
}

/** The same for two spellings of one path. A part that is unknown counts by where it comes from. */
function keyOf(path: Datum): string {
  if (path.kind !== 'text') return spanKey(path.span).replaceAll('/', ':');
  const { text, spanAt } = path.decoded;
  const filled = text.replaceAll(HOLE, (_, at) => {
    const { stands }: Hole = spanAt(at, at + 1);
    return stands ? keyOf(stands) : HOLE;
  });
  return posix.normalize(filled.replaceAll('\\', '/'));
}

function mentions({ decoded: { text } }: Text, name: string): boolean {
  return text.includes(name) || (text.includes('*.') && globOf(posix.basename(text)).test(name));
}

function globOf(name: string): RegExp {
  const [head, ...rest] = name.split('*').map((it) => it.replace(/\W/g, '\\$&'));
  return new RegExp(`^${head}${rest.length > 0 ? `.*${rest.at(-1)}` : ''}$`);
}

/**
 * The repository's files at a path. We do not know where a script runs, so the path counts from
 * its folder or any above it, and an unknown start, such as `$PSScriptRoot`, stands for one of those.
 */
export function filesAt(machine: Machine, path: Datum): Text[] {
  const { workspace } = machine;
  const written = spelling(path).replaceAll('\\', '/');
  const known = written.replace(/^.*\uffff[^/]*\/?/s, '');
  if (!workspace || !/^[^/\n][^\n]{0,300}$/.test(known)) return [];
  const open = (paths: string[]): Source[] =>
    paths.map((it) => workspace.open(it)).filter((it) => typeof it !== 'string');
  const at = (full: string): string[] =>
    full.includes('*') ? workspace.list(posix.dirname(full), globOf(posix.basename(full))) : [full];
  const folders = machine.disk.span.source.path.split('/').slice(0, -1);
  let sources: Source[] = [];
  for (let depth = folders.length; depth >= 0 && sources.length === 0; depth--) {
    machine.spend(16);
    sources = open(at(posix.join(...folders.slice(0, depth), known)));
  }
  const ending = `/${posix.normalize(known)}`;
  if (sources.length === 0) sources = open(workspace.claimed.filter((it) => it.endsWith(ending)));
  return sources.map((source) => textFrom(wholeFile(source)));
}
