import { rolesInTerraform } from '../../roles/from-terraform.js';
import type { Reading, Unreadable } from '../../roles/role.js';
import { joinedReadings } from '../../roles/role.js';
import type { Source } from '../../source/source.js';
import { startOf, unreadFile } from '../../source/source.js';
import { parseJson, parseJsonLazily } from '../../values/json.js';
import type { Value } from '../../values/value.js';
import { isTrue } from '../../values/value.js';
import { readDocuments } from '../documents.js';
import { textAt, valueAt } from './document.js';
import { isPlanLog, isSavedPlan, SAVED_PLAN, SHOW } from './format.js';
import { BULK, type PlanSide } from './instances.js';
import { resourcesOn } from './resources.js';

/** Each plan as it will be once it is applied. */
export function readPlans(sources: Source[]): Reading {
  const readings = sources.map(
    (source) => readPlan(source, 'after') ?? readDocuments([source], parseJson),
  );
  return joinedReadings(readings);
}

/** Undefined for JSON that is no plan, though it may have one inside. */
export function readPlan(source: Source, side: PlanSide): Reading | undefined {
  const refused = (error: Unreadable): Reading => ({ roles: [], unreadable: [error] });
  if (isSavedPlan(source.text))
    return refused({ span: unreadFile(source.path), message: SAVED_PLAN });
  const mistake = mistakeIn(source.text);
  if (mistake) return refused({ span: startOf(source), message: mistake });
  const {
    values: [plan],
    error,
  } = parseJsonLazily(source, BULK);
  if (error) return refused(error);
  if (!isPlan(plan)) return undefined;
  const version = valueAt(plan, 'format_version');
  if (version && !/^[01]\./.test(textAt(plan, 'format_version') ?? '')) {
    return refused({
      span: version.span,
      message: 'only versions 0.x and 1.x of the plan format are known',
    });
  }
  const resources = resourcesOn(side, plan);
  const roles = resources.flatMap((resource) =>
    rolesInTerraform(resource).map((role) => ({ ...role, variant: resource.address })),
  );
  const errored = valueAt(plan, 'errored');
  const message = 'planning failed, so this plan lacks some of the changes';
  return {
    roles,
    resources,
    unreadable: errored && isTrue(errored) ? [{ span: errored.span, message }] : [],
  };
}

/** A plan that was cut down with `jq` may have only its changes. */
function isPlan(document: Value | undefined): boolean {
  if (valueAt(document, 'resource_changes')?.kind === 'list') return true;
  const version = valueAt(document, 'format_version') ?? valueAt(document, 'terraform_version');
  return Boolean(version && (valueAt(document, 'planned_values') ?? valueAt(document, 'values')));
}

function mistakeIn(text: string): string | undefined {
  if (isPlanLog(text)) return `it is the log of \`plan -json\`, which has no values: run ${SHOW}`;
  if (!text.startsWith('[command]')) return undefined;
  return "it starts with a line from setup-terraform's wrapper: set `terraform_wrapper: false`";
}
