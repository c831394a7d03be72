// The cheapest ways to cover a set with a few others, found exactly by branch and bound.
import type { Ids } from '../catalog/catalog.js';
import { difference, has, union } from './sets.js';

export interface Offer {
  /** The wanted items that it gives. */
  covered: Ids;
  /** What it gives besides, and the part of that which weighs most. */
  excess: Ids;
  grave: Ids;
}

export interface Cover<Choice extends Offer> extends Pick<Offer, 'excess' | 'grave'> {
  /** The one that gives most comes first. None of them can be left out. */
  choices: Choice[];
}

type Cost = Pick<Offer, 'excess' | 'grave'>;

function compareCosts(a: Cost, b: Cost): number {
  return a.grave.length - b.grave.length || a.excess.length - b.excess.length;
}

/** The best `count` covers of at most `most` offers: least grave excess, least excess, fewest. */
export function bestCovers<Choice extends Offer>(
  wanted: Ids,
  offers: readonly Choice[],
  { most, count }: { most: number; count: number },
): Cover<Choice>[] {
  const best: Cover<Choice>[] = [];
  // Adding an offer never lowers a cost, so one that is too high already ends its branch.
  const isTooHigh = (cost: Cost): boolean =>
    best.length === count && compareCosts(cost, best[count - 1]) > 0;

  const extend = (partial: Cover<Choice>, left: Ids, open: readonly Choice[]): void => {
    const isLast = partial.choices.length === most - 1;
    // Every cover has an offer that gives this item. The rarest makes the fewest branches.
    const item = isLast ? left[0] : rarestOf(left, open);
    for (const [index, offer] of open.entries()) {
      if (isTooHigh(offer)) break;
      if (!has(offer.covered, item)) continue;
      if (isLast && !left.every((id) => has(offer.covered, id))) continue;
      const cover = withOffer(partial, offer);
      if (isTooHigh(cover) || hasSpare(cover.choices)) continue;
      const rest = difference(left, offer.covered);
      if (rest.length === 0) keep(cover);
      // Covers with an earlier giver of the item were found in that giver's branch.
      else
        extend(
          cover,
          rest,
          open.filter((other, at) => at > index || !has(other.covered, item)),
        );
    }
  };

  const keep = (cover: Cover<Choice>): void => {
    best.push({
      ...cover,
      choices: cover.choices.toSorted((a, b) => b.covered.length - a.covered.length),
    });
    best.sort((a, b) => compareCosts(a, b) || a.choices.length - b.choices.length);
    best.splice(count);
  };

  if (wanted.length > 0) {
    extend({ choices: [], excess: [], grave: [] }, wanted, offers.toSorted(compareCosts));
  }
  return best;
}

function withOffer<Choice extends Offer>(cover: Cover<Choice>, offer: Choice): Cover<Choice> {
  return {
    choices: [...cover.choices, offer],
    excess: union([cover.excess, offer.excess]),
    grave: union([cover.grave, offer.grave]),
  };
}

function rarestOf(items: Ids, offers: readonly Offer[]): number {
  const givers = new Map(items.map((id) => [id, 0]));
  for (const { covered } of offers) {
    for (const id of covered) {
      const known = givers.get(id);
      if (known !== undefined) givers.set(id, known + 1);
    }
  }
  return [...givers].reduce((a, b) => (b[1] < a[1] ? b : a))[0];
}

/** Whether one of the offers gives nothing wanted that the others do not. */
function hasSpare(offers: readonly Offer[]): boolean {
  return offers.some((offer) =>
    offer.covered.every((id) => offers.some((other) => other !== offer && has(other.covered, id))),
  );
}
