import type { Scope } from '../evaluator/model.js';
import type { Span } from '../source/source.js';
import type { Referent, Value } from '../values/value.js';

/** Widest first. */
export const LEVELS = [
  'root',
  'management-group',
  'subscription',
  'resource-group',
  'resource',
] as const;
export type Level = (typeof LEVELS)[number];

/**
 * One thing that a file declares, with loops, modules and variable files worked out. Readers yield
 * these. Role definitions, role assignments and a deployment's needs are made from them.
 */
export interface Resource extends Referent {
  /** What would carry it out. A Terraform plan is `terraform`, Bicep is `arm`, an export `data`. */
  tool: 'terraform' | 'arm' | 'script' | 'data';
  /** Tells it from the rest of its deployment: `module.team["a"].azurerm_subnet.this[0]`. */
  address: string;
  /** What is deployed as a whole, such as the folder of a root module. */
  deployment?: string;
  /** What to call it in a report, where its label does not tell it from others. */
  knownAs?(): string;
  /** The names for which `argument` has a value. */
  argumentNames(): string[];
  /** What is written for an argument, before it is evaluated. */
  writtenAs?(name: string): Span | undefined;
  /** The same resource, with its arguments evaluated for one way in which their conditions go. */
  assuming?(assume: Scope['assume']): Resource;
  /** Only some deployments have it. */
  conditional?: boolean;
  /** It is conditional, and with the inputs as they stand it is not deployed. */
  switchedOff?: boolean;
  /** Tells apart readings of one declaration, such as the variable file that gave its values. */
  variant?: string;
  /** Where a template or a command puts it, unless it names a scope of its own. */
  deployedTo?: { level: Level; scope?: Value };
}
