import { expect, it } from 'vitest';
import { liveTextIn } from '../../scripts/fuzz/outputs.js';
import { loadSamples, misplaced, trial } from '../../scripts/fuzz/trial.js';
import { randomFrom } from '../../src/analysis/discover/random.js';
import { runJob } from '../../src/lint/lint.js';

const samples = await loadSamples();

it('neither crashes, misplaces a span nor prints a command on mutated fixtures', async () => {
  let reached = 0;
  for (let seed = 0; seed < 1000; seed++) {
    const { fault, read } = await trial(samples, randomFrom(String(seed)));
    expect(fault, `npm run fuzz 1 ${seed}`).toBeUndefined();
    if (read > 0) reached++;
  }
  // Mutations that only ever broke the syntax would never reach the evaluator.
  expect(reached).toBeGreaterThan(300);
}, 180_000);

it('would notice a span that is off by one', async () => {
  const result = await runJob(samples[0].before.job);
  expect(misplaced(result)).toBeUndefined();
  result.roles[0].role.blocks[0].notActions[0].span.start++;
  expect(misplaced(result)).toContain('is placed on');
});

it.each(['a\n  ::error::x', 'a ##[error]x', 'a ##vso[task.complete]', '\x1b[2J', 'a\rb'])(
  'would notice %j in the output',
  (text) => expect(liveTextIn(text)).toContain('it prints'),
);
