// The search in Christophe Parisel, "Quantifying Azure RBAC Wildcard Overreach" (2025).
import { type Random, randomFrom } from './random.js';
import { type Bounds, boundsOf, isAllowed, lastSegment, type Stretch } from './stretch.js';

export interface Genetics {
  seed: number;
  population: number;
  generations: number;
  /** The percentage of each generation that lives on and breeds. */
  survivors: number;
  /** The most characters by which a mutation moves the start of a stretch, and its end. */
  startStep: number;
  endStep: number;
}

/** The paper's values. It leaves the steps open, so they are those of its author's program. */
export const GENETICS: Genetics = {
  seed: 1,
  population: 40,
  generations: 10,
  survivors: 50,
  startStep: 4,
  endStep: 20,
};

/** A wildcard's diameter, if it matches two operations or more. */
export type Measure = (stretch: Stretch) => number | undefined;

interface Individual extends Stretch {
  /** Lower is fitter. */
  fitness: number;
}

const DIAMETER_WEIGHT = 1000;
const UNFIT = Number.MAX_SAFE_INTEGER;
/** Some stretches, such as the last segment, have no allowed mutation. They are copied instead. */
const MUTATION_TRIES = 10;

/** The fittest stretch of a name in lower case, if any that was tried has a diameter. */
export function geneticSearch(key: string, measure: Measure, rules: Genetics): Stretch | undefined {
  const bounds = boundsOf(key);
  if (bounds.first >= bounds.lastSlash && !isAllowed(bounds, lastSegment(bounds))) return undefined;
  // A sequence for each operation, so that its result does not depend on which others are run.
  const random = randomFrom(`${rules.seed} ${key}`);
  const born = ({ start, end }: Stretch): Individual => {
    const diameter = measure({ start, end });
    const fitness = diameter === undefined ? UNFIT : DIAMETER_WEIGHT * diameter - start;
    return { start, end, fitness };
  };
  const ranked = (all: Individual[]): Individual[] => all.sort((a, b) => a.fitness - b.fitness);
  const kept = Math.max(1, Math.floor((rules.population * rules.survivors) / 100));

  let population = ranked(
    Array.from({ length: rules.population }, () => born(randomStretch(bounds, random))),
  );
  for (let generation = 0; generation < rules.generations; generation++) {
    const next = population.slice(0, kept);
    while (next.length < rules.population) {
      next.push(born(mutated(next[random(kept)], bounds, rules, random)));
    }
    population = ranked(next);
  }
  return population[0].fitness === UNFIT ? undefined : population[0];
}

/** Every allowed stretch is as likely as any other. */
function randomStretch(bounds: Bounds, random: Random): Stretch {
  const { first, length } = bounds;
  const position = (): number => first + random(length - first + 1);
  for (;;) {
    const stretch = { start: position(), end: position() };
    if (isAllowed(bounds, stretch)) return stretch;
  }
}

function mutated(parent: Stretch, bounds: Bounds, rules: Genetics, random: Random): Stretch {
  const { start, end } = parent;
  const offset = (most: number): number => (1 + random(most)) * (random(2) === 0 ? -1 : 1);
  for (let tries = 0; tries < MUTATION_TRIES; tries++) {
    const child =
      random(2) === 0
        ? { start: start + offset(rules.startStep), end }
        : { start, end: end + offset(rules.endStep) };
    if (isAllowed(bounds, child)) return child;
  }
  return parent;
}
