import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';

export interface Command {
  /** Node's arguments. */
  args: string[];
  cwd?: string;
}

const PEAK_PROBE = resolve('bench/peak.cjs');

function run({ args, cwd }: Command): string {
  const { status, stderr } = spawnSync(process.execPath, args, {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  if (status !== 0) throw new Error(`node ${args.join(' ')} exited with ${status}: ${stderr}`);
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
export function peakMemory({ args, cwd }: Command): number {
  const stderr = run({ args: ['--require', PEAK_PROBE, ...args], cwd });
  return Number(/^peak (\d+)$/m.exec(stderr)?.[1]);
}
