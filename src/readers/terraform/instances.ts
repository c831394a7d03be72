import { type Turn, turnsOf } from '../../evaluator/collections.js';
import { evaluate } from '../../evaluator/evaluate.js';
import type { Scope } from '../../evaluator/model.js';
import { indexesTo } from '../../evaluator/primitives.js';
import { spend, withNames } from '../../evaluator/scope.js';
import { record } from '../../evaluator/values.js';
import { textOf } from '../../source/source.js';
import { optionsOf, type Value, viableOptions } from '../../values/value.js';
import { toSet } from './functions/types.js';
import { type Attribute, attributeOf, type Block } from './syntax/body.js';

/** The steps that an instance costs before any of its expressions. */
const INSTANCE_COST = 100;

/** One of the copies that `for_each` or `count` makes of a block. */
export interface Instance {
  scope: Scope;
  /** Undefined where the block is not repeated. */
  turn?: Turn;
  /** `["reader"]` or `[0]`, where the key is known. */
  index: string;
  /** The inputs as they stand make no copy, but others would. */
  supposed?: boolean;
}

export function instancesOf({ body }: Block, scope: Scope): Instance[] {
  const each = attributeOf(body, 'for_each');
  const repeat = each ?? attributeOf(body, 'count');
  if (!repeat) return [{ scope, index: '' }];
  const given = evaluate(repeat.expression(), scope);
  const { span } = repeat;
  const keyed = optionsOf(given).some((option) => option.kind === 'object');
  const collection = each ? (keyed ? given : toSet(given, span)) : indexesTo(given, span);
  const turns = affordable(turnsOf(collection), repeat, scope);
  const supposed = turns.length === 0 && optionsOf(given).some((option) => option.fromInput);
  return (supposed ? [supposedTurn(repeat)] : turns).map((turn) => {
    const { key, value } = turn;
    const names = each ? record({ key, value }, span) : record({ index: value }, span);
    const index = 'value' in key ? `[${JSON.stringify(key.value)}]` : '';
    return { scope: withNames(scope, [[each ? 'each' : 'count', names]]), turn, index, supposed };
  });
}

export function supposedTurn({ span }: Attribute): Turn {
  const written = textOf(span);
  const name = /^[\w.-]{1,80}$/.test(written) ? written : 'its input';
  const value: Value = {
    kind: 'unknown',
    reason: `${name} is empty until a caller fills it`,
    input: true,
    span,
  };
  return { key: value, value, certain: false };
}

/**
 * The turns that the budget allows. Each object that a turn may get becomes a turn of its own, so
 * that one object's grants are not read with another's exclusions.
 */
export function affordable(turns: Turn[], { span }: Attribute, scope: Scope): Turn[] {
  const taken: Turn[] = [];
  for (const turn of turns) {
    const options = viableOptions(turn.value);
    const stop = spend(scope.budget, INSTANCE_COST * options.length, span);
    if (stop) return [...taken, { key: stop, value: stop, certain: false }];
    if (options.length === 1 || !options.some(({ kind }) => kind === 'object')) taken.push(turn);
    else for (const value of options) taken.push({ ...turn, value, certain: false });
  }
  return taken;
}
