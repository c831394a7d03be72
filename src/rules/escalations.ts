// How a grant lets its holder give out access, once its block's condition is taken into account.

import type { Grant } from '../analysis/effective.js';
import { escalates, type Sensitive, sensitiveIn } from '../analysis/sensitive.js';
import type { Ids } from '../catalog/catalog.js';
import { type Hold, holdOn } from '../conditions/hold.js';
import { shortened } from '../wording/words.js';
import { withReason } from './phrases.js';
import type { Run } from './rule.js';

const LONGEST_CONDITION = 160;

export interface Escalation extends Sensitive {
  /** Set if the block has a condition. */
  hold?: Hold;
}

/** Gravest first, and so those that a condition holds back last. */
export function escalationsOf({ blockPlane }: Grant, ids: Ids, run: Run): Escalation[] {
  const { condition } = blockPlane.block;
  const found = sensitiveIn(run.catalog, ids).filter(escalates);
  if (!condition) return found;
  return found
    .map((each) => ({ ...each, hold: holdOn(condition, each.name, run.access.freeAssigner) }))
    .sort((a, b) => Number(a.hold.held) - Number(b.hold.held));
}

export function escalationInWords(escalation: Escalation): string {
  const { name, hold } = escalation;
  return hold?.held ? `${name}, under a condition that ${hold.reason}` : withReason(escalation);
}

/** Shows the block's condition, with why it fails to hold back the worst escalation. */
export function conditionLines({ blockPlane }: Grant, worst?: Escalation): string[] {
  const text = blockPlane.block.condition?.replace(/\s+/g, ' ');
  if (!text) return [];
  const shown = shortened(text, LONGEST_CONDITION);
  const failing = worst?.hold && !worst.hold.held ? ` that ${worst.hold.reason}` : '';
  return [`under a condition${failing}: ${shown}`];
}
