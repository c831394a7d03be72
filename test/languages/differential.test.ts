import { expect, test } from 'vitest';
import { measure } from '../../src/evaluator/measure.js';
import { prepareParser } from '../../src/readers/terraform/syntax/tree.js';
import * as bicep from './bicep.js';
import { admits, known } from './edges.js';
import {
  BICEP,
  expressionsOf,
  revealed,
  TERRAFORM,
  VARYING_BICEP,
  VARYING_TERRAFORM,
} from './grammars.js';
import * as terraform from './terraform.js';

const seed = Number(process.env.SEED ?? 1);

/** We never rule out the real answer, and mostly give it: an unknown alone would pass the first. */
function compare(expressions, answers, ours) {
  const results = expressions
    .map((expression, i) => ({ expression, answer: answers[i], value: ours(expression) }))
    .filter(({ answer }) => answer !== undefined);
  const missed = results.filter(({ value, answer }) => !admits(value, answer));
  // Terraform also checks the types of code that never runs, such as the filter of an empty loop.
  const unforeseen = missed.filter(({ answer }) => answer === 'fails');
  expect(unforeseen.length).toBeLessThan(expressions.length / 300);
  const wrong = missed.filter(({ answer }) => answer !== 'fails');
  expect(
    wrong.map(({ expression, answer, value }) =>
      [
        expression.replace('\n', ''),
        'is',
        JSON.stringify(answer),
        'not',
        JSON.stringify(known(value)),
      ].join(' '),
    ),
  ).toEqual([]);
  const plain = results.filter(({ expression }) => expression === revealed(expression));
  const exact = plain.filter(({ value }) => known(value) !== undefined);
  expect(plain.length).toBeGreaterThan(expressions.length / 3);
  expect(exact.length / plain.length).toBeGreaterThan(0.85);
}

test.skipIf(!terraform.tofu)('random expressions agree with OpenTofu', async () => {
  await prepareParser();
  const bare = expressionsOf(TERRAFORM, { seed, count: 3000, slips: 0.03 });
  const answers = terraform.theirs(bare.map(terraform.caught).map(revealed));
  compare(bare.map(terraform.caught), answers, terraform.ours);
  const values = answers.map((answer) => (answer === 'fails' ? undefined : answer[0]));
  compare(bare, values, terraform.ours);
});

test.skipIf(!bicep.bicep)('random expressions agree with Bicep', () => {
  const expressions = expressionsOf(BICEP, { seed, count: 600 });
  compare(expressions, bicep.theirs(expressions.map(revealed)), bicep.ours);
});

/** The expressions whose real value we rule out. A failure is reported, and so rules out nothing. */
function ruledOut(expressions, answers, ours) {
  const answered = expressions
    .map((expression, i) => ({ expression, answer: answers[i], value: ours(expression) }))
    .filter(({ answer, value }) => answer !== undefined && !measure(value).failure);
  expect(answered.length).toBeGreaterThan(expressions.length / 2);
  return answered
    .filter(({ value, answer }) => !admits(value, answer))
    .map(({ expression, answer }) => `${expression} is ${JSON.stringify(answer)}`);
}

test.skipIf(!terraform.tofu)('lists that vary hold all that OpenTofu puts in them', async () => {
  await prepareParser();
  const bare = expressionsOf(VARYING_TERRAFORM, { seed, count: 2000 });
  const answers = terraform.theirs(bare.map(terraform.caught).map(revealed));
  const values = answers.map((answer) => (answer === 'fails' ? undefined : answer[0]));
  const tried = bare.map((expression) => `try(${expression}, "fails")`);
  expect(ruledOut([...bare, ...tried], [...values, ...values], terraform.ours)).toEqual([]);
});

test.skipIf(!bicep.bicep)('lists that vary hold all that Bicep puts in them', () => {
  const expressions = expressionsOf(VARYING_BICEP, { seed, count: 600 });
  expect(ruledOut(expressions, bicep.theirs(expressions.map(revealed)), bicep.ours)).toEqual([]);
});
