import { closeSync, openSync, readSync } from 'node:fs';
import { seemsToHideRole } from '../../readers/signs.js';
import { sniff } from '../../source/encoding.js';
import { LIMITS } from '../../values/limits.js';

/** Longer than any sign of a role, so that none is lost between two reads. */
const OVERLAP = 4096;
/** Room for a licence in comments before the first brace. */
const START = 4096;

// Shared by all reads: most files are looked at once and dropped.
let buffer = Buffer.allocUnsafeSlow(256 * 1024);

interface Oversized {
  seemsToDefineRole: boolean;
}

/**
 * A file's bytes, which last only until the next call. Past the size limit, it is only scanned.
 * If `isWanted` does not like its start, it is taken to be empty.
 */
export function readBytes(
  path: string | 0,
  isWanted?: (start: Buffer) => boolean,
): Buffer | Oversized {
  const file = path === 0 ? 0 : openSync(path, 'r');
  try {
    let size = isWanted ? readSync(file, buffer, 0, START, null) : 0;
    if (isWanted && !isWanted(buffer.subarray(0, size))) return buffer.subarray(0, 0);
    for (;;) {
      const read = readSync(file, buffer, size, buffer.length - size, null);
      if (read === 0) return buffer.subarray(0, size);
      size += read;
      if (size > LIMITS.fileBytes) return { seemsToDefineRole: scanForRole(file, size) };
      if (size < buffer.length) continue;
      const larger = Buffer.allocUnsafeSlow(Math.min(size * 8, LIMITS.fileBytes + 2));
      buffer.copy(larger);
      buffer = larger;
    }
  } finally {
    if (path !== 0) closeSync(file);
  }
}

/** Goes on from the `size` bytes in the buffer to the end of the file, in constant memory. */
function scanForRole(file: number, size: number): boolean {
  const wide = sniff(buffer).charset !== 'utf-8';
  const window = 512 * 1024;
  const shows = (from: number, to: number): boolean => {
    const text = buffer.toString('latin1', Math.max(0, from - OVERLAP), to);
    const narrow = wide ? text.replaceAll('\0', '') : text;
    return /actions/i.test(narrow) && seemsToHideRole(narrow);
  };
  for (let at = 0; at < size; at += window) if (shows(at, Math.min(at + window, size))) return true;
  for (let end = size; ; ) {
    buffer.copyWithin(0, end - OVERLAP, end);
    const read = readSync(file, buffer, OVERLAP, window, null);
    if (read === 0) return false;
    end = OVERLAP + read;
    if (shows(OVERLAP, end)) return true;
  }
}
