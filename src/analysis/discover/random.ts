/** Gives a whole number from 0 up to, but not including, its argument. */
export type Random = (below: number) => number;

/** A sequence that is fixed by a text: a Weyl sequence through a 32-bit mixer. */
export function randomFrom(seed: string): Random {
  let state = 0;
  for (let at = 0; at < seed.length; at++) state = mix(state + seed.charCodeAt(at));
  return (below) => {
    state = (state + 0x9e3779b9) | 0;
    return Math.floor(((mix(state) >>> 0) / 2 ** 32) * below);
  };
}

function mix(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}
