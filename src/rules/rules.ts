import { forbiddenOperation } from './forbidden-operation.js';
import { ineffectiveExclusion } from './ineffective-exclusion.js';
import { invalidPattern } from './invalid-pattern.js';
import { invalidRole } from './invalid-role.js';
import { missingOperation } from './missing-operation.js';
import { partialWildcard } from './partial-wildcard.js';
import { privilegeEscalation } from './privilege-escalation.js';
import { privilegedAssignment } from './privileged-assignment.js';
import { redundantPattern } from './redundant-pattern.js';
import type { Rule } from './rule.js';
import { sensitiveOperation } from './sensitive-operation.js';
import { suspiciousPattern } from './suspicious-pattern.js';
import { unknownOperation } from './unknown-operation.js';
import { unreadableFile } from './unreadable-file.js';
import { unresolvedExpression } from './unresolved-expression.js';
import { unusedWaiver } from './unused-waiver.js';
import { wildcardDrift } from './wildcard-drift.js';
import { wildcardOverreach } from './wildcard-overreach.js';
import { wrongPlane } from './wrong-plane.js';

/** Where one pattern has equally severe findings, the earliest rule here is the one reported. */
export const RULES: readonly Rule[] = [
  wildcardOverreach,
  wrongPlane,
  unknownOperation,
  privilegeEscalation,
  partialWildcard,
  ineffectiveExclusion,
  suspiciousPattern,
  sensitiveOperation,
  redundantPattern,
  invalidPattern,
  forbiddenOperation,
  privilegedAssignment,
  missingOperation,
  wildcardDrift,
  invalidRole,
  unreadableFile,
  unresolvedExpression,
  unusedWaiver,
];

/** The ids of the rules whose findings are never folded into another's. */
export const STAND_ALONE = new Set(RULES.filter((rule) => rule.standsAlone).map(({ id }) => id));
