import type { Span } from '../../source/source.js';
import { LIMITS } from '../../values/limits.js';
import { type Datum, isNothing, oneOf, optionsIn, textFrom } from './data.js';
import { decode, HOLE, type Part } from './decoded.js';
import type { Machine } from './machine.js';

/** Past this many ways to fill in a string, a variable with several values is a hole. */
const MOST_SPELLINGS = 16;
const CHARACTERS_PER_STEP = 16;

/** Written text, or the value of what is written there. */
type Piece = Part | { datum: Datum; start: number; end: number };

/** A string, for each value that its pieces may have. `at` places an empty one. */
export function joined(machine: Machine, pieces: Piece[], at: number): Datum {
  const [first] = pieces;
  if (pieces.length === 1 && 'datum' in first) {
    const whole = optionsIn(first.datum).every((it) => it.kind !== 'list' && !isNothing(it));
    if (whole) return first.datum;
  }
  let ways: Part[][] = [[]];
  for (const piece of pieces) {
    const parts =
      'datum' in piece ? partsOf(machine, piece, MOST_SPELLINGS / ways.length) : [piece];
    if (parts.length > 1) ways = ways.flatMap((way) => parts.map((part) => [...way, part]));
    else for (const way of ways) way.push(parts[0]);
  }
  const texts = ways.map((parts) => {
    machine.spend(parts.reduce((sum, { text }) => sum + text.length, 0) / CHARACTERS_PER_STEP);
    const text = textFrom(decode(machine.script, parts, at));
    if (/actions|permissions/i.test(text.decoded.text)) machine.candidates.add(text);
    return text;
  });
  return oneOf(texts, texts[0].span);
}

function partsOf(
  machine: Machine,
  { datum, start, end }: Exclude<Piece, Part>,
  most: number,
): Part[] {
  const hole = (stands: Datum): Part => {
    const span: Hole = { ...machine.script.spanAt(start, end), stands };
    return { text: HOLE, start, end, inner: { text: HOLE, spanAt: () => span } };
  };
  if (optionsIn(datum).length > most) return [hole(datum)];
  return optionsIn(datum).map((option) =>
    option.kind === 'text' && !option.json && (option.decoded.depth ?? 0) < LIMITS.nesting
      ? { text: option.decoded.text, start, end, inner: option.decoded }
      : hole(option),
  );
}

/** The span of a hole, which knows what stands there. */
export interface Hole extends Span {
  stands?: Datum;
}
