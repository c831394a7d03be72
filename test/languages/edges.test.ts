import { beforeAll, describe, expect, test } from 'vitest';
import { prepareParser } from '../../src/readers/terraform/syntax/tree.js';
import * as bicep from './bicep.js';
import { admits, edgesIn, known } from './edges.js';
import * as terraform from './terraform.js';

function holds(value, answer, exact) {
  if (exact) expect(known(value)).toEqual(answer);
  else expect(admits(value, answer)).toBe(true);
}

describe('Terraform', () => {
  const edges = edgesIn('terraform.txt');
  const outcomeOf = ({ answer }) => (answer === undefined ? 'fails' : [answer]);
  beforeAll(prepareParser);

  test.each(edges.map((edge) => [edge.expression, edge]))('%s', (expression, edge) => {
    holds(terraform.ours(terraform.caught(expression)), outcomeOf(edge), edge.exact);
    if (edge.answer !== undefined) holds(terraform.ours(expression), edge.answer, edge.exact);
  });

  test.skipIf(!terraform.tofu)("the answers are OpenTofu's", () => {
    const answers = terraform.theirs(edges.map(({ expression }) => terraform.caught(expression)));
    expect(edges.map(({ expression }, i) => [expression, answers[i]])).toEqual(
      edges.map((edge) => [edge.expression, outcomeOf(edge)]),
    );
  });
});

describe('Bicep and ARM', () => {
  const edges = edgesIn('bicep.txt');

  test.each(edges.map((edge) => [edge.expression, edge]))('%s', (expression, { answer, exact }) => {
    holds(bicep.ours(expression), answer, exact);
  });

  test.skipIf(!bicep.bicep)("the answers are Bicep's", () => {
    const answers = bicep.theirs(edges.map(({ expression }) => expression));
    expect(edges.map(({ expression }, i) => [expression, answers[i]])).toEqual(
      edges.map(({ expression, answer }) => [expression, answer]),
    );
  });
});
