import { resolve } from 'node:path';
import { dirname } from 'node:path/posix';
import { cached } from '../../caching/cached.js';
import { groupedBy } from '../../collections/grouped.js';
import { readText } from '../../disk/files.js';
import { terraform } from '../../readers/terraform/format.js';
import { UTF8 } from '../../source/encoding.js';
import type { Source } from '../../source/source.js';
import type { Job } from '../lint.js';

/** Adds to some files the rest of their Terraform modules, whose files share one set of names. */
export function neighboursIn({ cwd, found }: Job): (sources: Source[]) => Source[] {
  const byFolder = groupedBy(
    found.files.filter((path) => /\.(tf|tofu)$/i.test(path)),
    (path) => dirname(path),
  );
  const open = cached((path: string): Source[] => {
    try {
      return [{ path, text: readText(resolve(cwd, path), path), encoding: UTF8 }];
    } catch {
      // The lint has reported it, if it matters.
      return [];
    }
  });
  return (sources) => {
    const own = new Map(sources.map((source) => [source.path, source]));
    const folders = [...own.keys()]
      .filter((path) => terraform.names.test(path))
      .map((path) => dirname(path));
    // Variable files are often kept in a folder of their own, inside their module's.
    const paths = folders.flatMap(
      (folder) => byFolder.get(folder) ?? byFolder.get(dirname(folder)) ?? [],
    );
    return [...own.values(), ...[...new Set(paths)].filter((path) => !own.has(path)).flatMap(open)];
  };
}
