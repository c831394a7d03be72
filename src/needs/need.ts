import type { Plane } from '../catalog/entry.js';
import type { Span } from '../source/source.js';

/** Why a deployment needs an operation. */
export interface Cause {
  span: Span;
  /** What its author calls it. */
  resource: string;
  /** As a clause: "it is deployed". */
  reason: string;
}

export interface Need {
  name: string;
  plane: Plane;
  /** False where a partial catalog lacks the name, which may then be wrong. */
  listed: boolean;
  because: Cause[];
}

export interface Needs {
  /** In the catalog's order. */
  operations: Need[];
  /** The resources whose needs are not known, or not all of them. */
  uncovered: Cause[];
  /** The resources in Entra ID, for which no Azure role grants anything. */
  elsewhere: Cause[];
  /** How many declarations of Azure resources were looked at. */
  declarations: number;
}

/** What one resource asks for, before the catalog has its say. */
export type Demand =
  | {
      operation: string;
      reason: string;
      /** Without it the resource is not covered. Others are dropped if Azure has no such name. */
      essential?: boolean;
    }
  | { uncovered: string }
  | { elsewhere: string };

/** `names` are whole, or else under `type`. */
export function demands(type: string, names: readonly string[], reason: string): Demand[] {
  return names.map((name) => ({
    operation: /^\w+\.\w/.test(name) ? name : `${type}/${name}`,
    reason,
  }));
}

/** An entry of the config's `deploys`. */
export interface Deployment {
  /** The name of the role that deploys it. */
  role: string;
  span: Span;
  needs: Needs;
}
