import { fstatSync, writeSync } from 'node:fs';

const DESCRIPTORS = { stdout: 1, stderr: 2 };
type Name = keyof typeof DESCRIPTORS;

/** Once a stream has taken over, all else must queue behind what it holds. */
const streaming = new Set<Name>();

/**
 * Setting up `process.stdout` costs about a tenth of a small lint, so files and pipes are
 * written directly. A terminal needs the stream for its encoding, and a full pipe for its waiting.
 */
export function write(name: Name, text: string): void {
  let rest = Buffer.from(text);
  if (!streaming.has(name) && !isDevice(DESCRIPTORS[name])) {
    try {
      while (rest.length > 0) rest = rest.subarray(writeSync(DESCRIPTORS[name], rest));
      return;
    } catch {
      // The stream meets the same error, and handles it.
    }
  }
  if (!streaming.has(name)) process[name].on('error', onWriteError);
  streaming.add(name);
  process[name].write(rest);
}

export function isDevice(descriptor: number): boolean {
  try {
    return fstatSync(descriptor).isCharacterDevice();
  } catch {
    return true;
  }
}

/** A reader that has had enough, as `head` does, leaves the verdict as it is. */
function onWriteError(error: NodeJS.ErrnoException): void {
  process.exit(error.code === 'EPIPE' ? process.exitCode : 2);
}
