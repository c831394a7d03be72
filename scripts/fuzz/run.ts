// `npm run fuzz [TRIALS] [FIRST_SEED]`. A seed always gives the same trial.
import { randomFrom } from '../../src/analysis/discover/random.js';
import { counted } from '../../src/wording/words.js';
import { loadSamples, trial } from './trial.js';

const [trials = 200_000, first = 0] = process.argv.slice(2).map(Number);
const samples = await loadSamples();
const kinds = new Set<string>();
let faults = 0;
let read = 0;

for (let seed = first; seed < first + trials; seed++) {
  const { path, text, patterns, fault } = await trial(samples, randomFrom(String(seed)));
  if (patterns > 0) read++;
  if (!fault) continue;
  faults++;
  const kind = `${path} ${fault.split('\n')[1] ?? fault.slice(0, 3)}`;
  if (!kinds.has(kind)) console.log(`seed ${seed}, ${path}: ${fault}\n${trials === 1 ? text : ''}`);
  kinds.add(kind);
}
console.log(`${counted(trials, 'trial')}, ${read} with patterns read, ${counted(faults, 'fault')}`);
process.exitCode = faults > 0 ? 1 : 0;
