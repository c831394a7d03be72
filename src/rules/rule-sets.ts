import recommended from '../../rules/recommended.json' with { type: 'json' };
import relaxed from '../../rules/relaxed.json' with { type: 'json' };
import strict from '../../rules/strict.json' with { type: 'json' };
import type { Severity } from './finding.js';

export interface Thresholds {
  /** A wildcard is an error at or below this diameter. */
  error: number;
  warning: number;
  /** Whether a wildcard that only reads can be an error. */
  failOnReads: boolean;
}

export interface Settings {
  thresholds: Thresholds;
  /** By rule id. A severity here replaces whatever the rule would give. */
  rules: Record<string, Severity | 'off'>;
}

export type Preset = 'recommended' | 'strict' | 'relaxed';

export const RULE_SETS = { recommended, strict, relaxed } as Record<
  Preset,
  Settings & { description: string }
>;

export const PRESETS = Object.keys(RULE_SETS) as Preset[];
