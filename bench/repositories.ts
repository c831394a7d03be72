// Large repositories, against Node's start and against Trivy and Checkov.
import { basename } from 'node:path';
import { type Bench, commandIn, folderOf, type Row, ratio } from './bench.js';
import { moduleLibrary } from './infrastructure.js';
import { BARE_NODE, processTimes, timesAndPeaks } from './measure.js';
import { rivalsAtHand, type Timing, timingOf } from './rivals.js';

const TIMES_AS_FAST = 5;

export function* repositoryRows(bench: Bench): Iterable<Row | string> {
  const rivals = rivalsAtHand(bench.scratch);
  yield rivals.length > 0
    ? `beside ${rivals.map(({ name, version }) => `${name} ${version}`).join(' and ')}`
    : 'not compared: that takes `unshare`, and `trivy` or `checkov`, on the PATH';
  const repositories = [
    ['a generated library of modules', folderOf(bench, moduleLibrary())],
    ...bench.repositories.map((path) => [basename(path), path]),
  ];
  const flags = bench.builtInRoles ? ['--built-in-roles', bench.builtInRoles] : [];
  for (const [work, path] of repositories) {
    const [bare] = processTimes([BARE_NODE], 11);
    const [[time], [peak]] = timesAndPeaks([commandIn(bench, path, 'lint', ...flags)], 3);
    yield ratio(work, 40, [bare, time], 'node -e 0');
    yield { work, value: peak / 1e6, unit: 'MB', most: 400 };
    // Long enough that a rival which is stopped has lost by more than the target.
    const patience = Math.round(Math.max(30_000, 2 * TIMES_AS_FAST * time));
    const timings = rivals.map((rival) => timingOf(rival, path, patience));
    if (timings.length > 0) yield comparison(work, time, timings);
  }
}

function comparison(work: string, time: number, timings: Timing[]): Row | string {
  const detail = timings.map(inWords).join(', ');
  const [faster] = timings
    .filter(({ outcome }) => outcome !== 'failed')
    .sort((a, b) => a.milliseconds - b.milliseconds);
  if (!faster) return `${work}: ${detail}`;
  const unit = faster.outcome === 'stopped' ? '× as fast, or more' : `× as fast as ${faster.name}`;
  return { work, value: faster.milliseconds / time, unit, least: TIMES_AS_FAST, detail };
}

function inWords({ name, milliseconds, outcome }: Timing): string {
  const seconds = `${(milliseconds / 1000).toFixed(1)} s`;
  return {
    finished: `${name} ${seconds}`,
    stopped: `${name} stopped after ${seconds}`,
    failed: `${name} failed after ${seconds}`,
  }[outcome];
}
