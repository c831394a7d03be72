// `npm run fuzz [TRIALS] [FIRST_SEED]`. A seed always gives the same trial.
import { setImmediate } from 'node:timers/promises';
import { randomFrom } from '../../src/analysis/discover/random.js';
import { parseNative } from '../../src/readers/terraform/syntax/native.js';
import { UTF8 } from '../../src/source/encoding.js';
import { counted } from '../../src/wording/words.js';
import { loadSamples, trial } from './trial.js';

/** Processor time. An ordinary trial takes a few milliseconds. */
const SLOW_MICROSECONDS = 2_000_000;

/** The parser of HCL can take seconds over broken syntax, and has a time limit of its own. */
function isBrokenHcl(path: string, text: string): boolean {
  return /\.(tf|hcl)$/.test(path) && parseNative({ path, text, encoding: UTF8 }).broken.length > 0;
}

const [trials = 200_000, first = 0] = process.argv.slice(2).map(Number);
const samples = await loadSamples();
const kinds = new Set<string>();
let faults = 0;
let read = 0;

for (let seed = first; seed < first + trials; seed++) {
  // Terraform's trees are freed only between turns of the event loop.
  await setImmediate();
  const start = process.cpuUsage();
  const { path, text, ...outcome } = await trial(samples, randomFrom(String(seed)));
  const { user } = process.cpuUsage(start);
  const isSlow = user > SLOW_MICROSECONDS && !isBrokenHcl(path, text);
  const slow = isSlow ? `it takes ${(user / 1e6).toFixed(1)} s` : undefined;
  const fault = outcome.fault ?? slow;
  if (outcome.read > 0) read++;
  if (!fault) continue;
  faults++;
  const kind = `${path} ${fault.split('\n')[1] ?? fault.slice(0, 8)}`;
  if (!kinds.has(kind)) console.log(`seed ${seed}, ${path}: ${fault}\n${trials === 1 ? text : ''}`);
  kinds.add(kind);
}
console.log(
  `${counted(trials, 'trial')}, ${read} with patterns or assignments read, ${counted(faults, 'fault')}`,
);
process.exitCode = faults > 0 ? 1 : 0;
