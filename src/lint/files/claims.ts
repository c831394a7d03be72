import { isAscii } from 'node:buffer';
import { isAbsolute, sep } from 'node:path';
import type { Format, Interest } from '../../readers/format.js';
import { FORMATS, formatOf, formatsNamed } from '../../readers/formats.js';
import { statedLanguage } from '../../readers/languages.js';
import { innerExtension, standInsFor } from '../../readers/stand-ins.js';
import type { Unreadable } from '../../roles/role.js';
import { decode, sniff, UTF8 } from '../../source/encoding.js';
import type { Source } from '../../source/source.js';
import { unreadFile } from '../../source/source.js';
import { causeOf } from '../../wording/user-error.js';
import { readBytes } from './bytes.js';
import { type FoundFiles, STANDARD_INPUT } from './walk.js';
import { TOO_LARGE } from './workspace.js';

/** Sources, by path, to read in place of what is on disk. */
export type Overlay = ReadonlyMap<string, Source>;

interface Claims {
  byFormat: Map<Format, Source[]>;
  /** The files among them, and the overlay's, by path. */
  sources: Map<string, Source>;
  /** Each stand-in, with the file that it stands for. */
  standIns: Map<Source, Source>;
  /** The named files whose language had to be guessed. */
  guessed: Source[];
  unreadable: Unreadable[];
}

/** Reads each file, and keeps for each format those that are worth parsing. */
export function claimFiles(
  cwd: string,
  found: FoundFiles,
  interest: Interest,
  overlay?: Overlay,
): Claims {
  const claims: Claims = {
    byFormat: new Map(FORMATS.map((format) => [format, []])),
    sources: new Map(overlay),
    standIns: new Map(),
    guessed: [],
    unreadable: found.closed.map(([path, cause]) => unreadableFile(path, cause)),
  };
  const offer = (source: Source, format: Format | undefined): boolean => {
    if (!format || (interest === 'access' && format.mayMatter?.(source.text) === false))
      return false;
    claims.sources.set(source.path, source);
    claims.byFormat.get(format)?.push(source);
    return true;
  };
  for (const path of found.files) {
    const named = found.named.size > 0 && found.named.has(path);
    const source = overlay?.get(path) ?? readSource(cwd, path, named);
    if (typeof source === 'string') claims.unreadable.push(unreadableFile(path, source));
    if (typeof source !== 'object') continue;
    const format = formatOf(source);
    offer(source, format);
    if (format) continue;
    const standIns = standInsFor(source, named);
    if (typeof standIns === 'string') {
      claims.unreadable.push(unreadableFile(path, standIns));
      continue;
    }
    if (named) claims.guessed.push(source);
    for (const each of standIns) if (offer(each, formatOf(each))) claims.standIns.set(each, source);
  }
  return claims;
}

/** A file, or why it cannot be read. Nothing where there is no cause to think that it matters. */
function readSource(cwd: string, path: string, named: boolean): Source | string | undefined {
  const isKnown =
    named || formatsNamed(path).length > 0 || (/\.txt$/i.test(path) && innerExtension(path));
  try {
    const bytes = readBytes(
      path === STANDARD_INPUT && named ? 0 : isAbsolute(path) ? path : cwd + sep + path,
      isKnown ? undefined : (start) => statedLanguage(decode(start).text) !== undefined,
    );
    if (bytes instanceof Uint8Array) return sourceOf(path, bytes);
    return named || bytes.seemsToDefineRole ? TOO_LARGE : undefined;
  } catch (error) {
    return isKnown ? causeOf(error) : undefined;
  }
}

function sourceOf(path: string, bytes: Buffer): Source {
  // Nearly every file is ASCII, which Node copies faster than it decodes.
  const isPlain = sniff(bytes) === UTF8 && isAscii(bytes);
  if (isPlain) return { path, text: bytes.toString('latin1'), encoding: UTF8 };
  return { path, ...decode(bytes) };
}

function unreadableFile(path: string, message: string): Unreadable {
  return { span: unreadFile(path), message };
}
