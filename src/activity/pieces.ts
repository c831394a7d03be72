import { createReadStream, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { sniff } from '../source/encoding.js';
import { causeOf, UserError } from '../wording/user-error.js';
import { counted, inProse } from '../wording/words.js';

const LOG_NAME = /\.(json|jsonl|ndjson|csv|tsv|txt|log)$/i;

/** The files that were named, and the logs at any depth in the folders that were. */
export function logFiles(paths: readonly string[], note: (message: string) => void): string[] {
  const files = paths.flatMap((path) => {
    try {
      if (path === '-' || !statSync(path).isDirectory()) return [path];
      const all = filesIn(path);
      const others = all.filter((file) => !LOG_NAME.test(file));
      if (others.length === all.length) throw new Error('the folder holds no log');
      if (others.length > 0) {
        note(`skipped ${counted(others.length, 'file')} not named as a log: ${inProse(others)}`);
      }
      return all.filter((file) => LOG_NAME.test(file));
    } catch (error) {
      throw new UserError(`cannot read ${path}: ${causeOf(error)}`);
    }
  });
  return [...new Set(files)];
}

function filesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? filesIn(path) : [path];
    })
    .sort();
}

/** A file's text, a piece at a time. The first piece is long enough to tell the format by. */
export async function* piecesOf(file: string, shownAs: string): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let start = Buffer.alloc(0);
  const begin = (): string => {
    const { charset } = sniff(start);
    if (charset.startsWith('utf-32') || (charset === 'utf-8' && start.includes(0))) {
      throw new Error('it is not text in UTF-8 or UTF-16; unpack it if it is compressed');
    }
    decoder = new TextDecoder(charset);
    return decoder.decode(start, { stream: true });
  };
  try {
    for await (const bytes of file === '-' ? process.stdin : createReadStream(file)) {
      if (decoder) yield decoder.decode(bytes, { stream: true });
      else {
        start = Buffer.concat([start, bytes]);
        if (start.length >= 16_384) yield begin();
      }
    }
    if (!decoder) yield begin();
  } catch (error) {
    throw new UserError(`cannot read ${shownAs}: ${causeOf(error)}`);
  }
}
