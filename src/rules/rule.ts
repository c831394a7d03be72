import type { Access } from '../analysis/access.js';
import type { Drift } from '../analysis/drift.js';
import type { ExpandedRole, Grant, PlacedPattern } from '../analysis/effective.js';
import type { Catalog } from '../catalog/catalog.js';
import type { Deployment } from '../needs/need.js';
import type { Unreadable } from '../roles/role.js';
import type { Span } from '../source/source.js';
import type { Problem, Severity } from './finding.js';
import type { Settings } from './rule-sets.js';

export interface Forbidden {
  pattern: string;
  reason?: string;
}

export interface IdleWaiver {
  span: Span;
  cause: 'unmatched' | 'misplaced' | 'expired' | 'no-reason' | 'unknown-rule';
  /** The date on which it expired, or the rule or the place that was probably meant. */
  detail?: string;
}

/** All that a rule may look at. */
export interface Run {
  /** The catalog as it was loaded. */
  loadedCatalog: Catalog;
  /** The one that ids refer to: `loadedCatalog`, and if that is partial, the names that roles spell out. */
  catalog: Catalog;
  roles: ExpandedRole[];
  /** Every grant of every role. */
  grants: Grant[];
  /** Those that hold a wildcard. */
  wildcards: Grant[];
  /** Grants and exclusions alike. */
  placedPatterns: PlacedPattern[];
  access: Access;
  unreadable: Unreadable[];
  forbid: Forbidden[];
  deployments: Deployment[];
  /** Only a part of the repository was read. */
  partial?: boolean;
  /** Against the lock file, if there is one and the catalog is complete. */
  drift?: Drift;
  /** Known only once the other rules have run. */
  idleWaivers: IdleWaiver[];
  settingsFor(path: string): Settings;
}

export interface Rule {
  id: string;
  /** The default. A problem may carry another, and the config overrides both. */
  severity: Severity;
  /** One line on when it fires. */
  summary: string;
  /** Why it matters and how it decides, in Markdown. */
  explanation: string;
  /** A role's keys that the rule flags, and the same put right. Tests run both. */
  example?: {
    bad: Record<string, unknown>;
    good: Record<string, unknown>;
    config?: string;
    /** The keys are those of an item of `az role assignment list` instead. */
    of?: 'assignment';
  };
  /** Reported even where the same pattern has another finding. */
  standsAlone?: boolean;
  /** Waived only by a waiver that names it. */
  waivedByName?: boolean;
  /** Says less on a partial catalog, so that a waiver for it may be idle there. */
  needsCompleteCatalog?: boolean;
  check(run: Run): Iterable<Problem>;
}
