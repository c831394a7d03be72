import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import type { Catalog } from '../src/catalog/catalog.js';
import { type Files, writeFiles } from './inputs.js';
import type { Command } from './measure.js';

export interface Bench {
  /** The built command. */
  cli: string;
  catalog: Catalog;
  /** The same catalog, in our own format. */
  catalogFile: string;
  builtInRoles?: string;
  /** The folders that were given as arguments. */
  repositories: string[];
  scratch: string;
}

export interface Row {
  work: string;
  value: number;
  unit: string;
  /** The guard: a value above it fails the run. */
  most?: number;
  /** Or else a value below this does. */
  least?: number;
  detail?: string;
}

export function folderOf(bench: Bench, files: Files): string {
  return writeFiles(mkdtempSync(join(bench.scratch, 'repository-')), files);
}

/** One of our commands, on the benchmark's catalog. */
export function commandIn(bench: Bench, cwd: string, name: string, ...args: string[]): Command {
  const flags = [
    '--catalog',
    bench.catalogFile,
    ...(name === 'lint' ? ['--fail-on', 'never'] : []),
  ];
  return { args: [bench.cli, name, ...flags, ...args], cwd };
}

export function lintOf(bench: Bench, files: Files, ...args: string[]): Command {
  return commandIn(bench, folderOf(bench, files), 'lint', ...args);
}

export function ratio(work: string, most: number, [base, time]: number[], against: string): Row {
  const detail = `${time.toFixed(0)} ms against ${base.toFixed(0)} ms`;
  return { work, value: time / base, unit: `× ${against}`, most, detail };
}
