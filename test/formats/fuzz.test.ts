import { expect, it } from 'vitest';
import { loadSamples, misplaced, trial } from '../../scripts/fuzz/trial.js';
import { randomFrom } from '../../src/analysis/discover/random.js';
import { runJob } from '../../src/lint/lint.js';

const samples = await loadSamples();

it('neither crashes nor misplaces a span on mutated fixtures', async () => {
  let read = 0;
  for (let seed = 0; seed < 2000; seed++) {
    const { fault, patterns } = await trial(samples, randomFrom(String(seed)));
    expect(fault, `npm run fuzz 1 ${seed}`).toBeUndefined();
    if (patterns > 0) read++;
  }
  // Mutations that only ever broke the syntax would never reach the evaluator.
  expect(read).toBeGreaterThan(500);
});

it('would notice a span that is off by one', async () => {
  const result = await runJob(samples[0].job);
  expect(misplaced(result)).toBeUndefined();
  result.roles[0].role.blocks[0].notActions[0].span.start++;
  expect(misplaced(result)).toContain('is placed on');
});
