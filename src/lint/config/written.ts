import type { Forbidden } from '../../rules/rule.js';
import type { Allowance, Layer } from './config.js';

export type Globs = string | string[];

/** A config as its schema describes it. */
export interface Written extends Layer {
  include?: Globs;
  exclude?: Globs;
  forbid?: (string | Forbidden)[];
  allow?: (Omit<Allowance, 'span' | 'files'> & { files?: Globs })[];
  deploys?: { role: string; paths: Globs }[];
  overrides?: (Layer & { files: Globs })[];
  catalog?: string;
  'built-in-roles'?: string;
}
