import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';

export interface Command {
  /** Node's arguments. */
  args: string[];
  cwd?: string;
  /** What it must print. A run that stopped at a limit would only seem quick. */
  prints?: string;
}

export const BARE_NODE: Command = { args: ['-e', '0'] };

const PEAK_PROBE = resolve('bench/peak.cjs');

function run({ args, cwd, prints = '' }: Command): string {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  if (status !== 0) throw new Error(`node ${args.join(' ')} exited with ${status}: ${stderr}`);
  if (!stdout.includes(prints)) {
    throw new Error(`node ${args.join(' ')} did not print "${prints}": …${stdout.slice(-500)}`);
  }
  return stderr;
}

/** Median milliseconds. The jobs take turns, so that a busy moment slows them all alike. */
export function medians(jobs: (() => unknown)[], rounds: number): number[] {
  const times: number[][] = jobs.map(() => []);
  for (let round = -1; round < rounds; round++) {
    for (const [index, job] of jobs.entries()) {
      const start = performance.now();
      job();
      if (round >= 0) times[index].push(performance.now() - start);
    }
  }
  return times.map((all) => all.sort((a, b) => a - b)[all.length >> 1]);
}

export function processTimes(commands: Command[], rounds: number): number[] {
  return medians(
    commands.map((command) => () => run(command)),
    rounds,
  );
}

/** The most resident memory that a process had, in bytes. */
export function peakMemory(command: Command): number {
  const stderr = run({ ...command, args: ['--require', PEAK_PROBE, ...command.args] });
  return Number(/^peak (\d+)$/m.exec(stderr)?.[1]);
}

/** Each command's median milliseconds and its peak bytes, from the same runs. */
export function timesAndPeaks(commands: Command[], rounds: number): [number[], number[]] {
  const peaks = commands.map(() => 0);
  const jobs = commands.map((command, i) => () => {
    peaks[i] = Math.max(peaks[i], peakMemory(command));
  });
  return [medians(jobs, rounds), peaks];
}
