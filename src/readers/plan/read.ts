import { rolesInTerraform } from '../../roles/from-terraform.js';
import type { Reading, Unreadable } from '../../roles/role.js';
import { UTF8 } from '../../source/encoding.js';
import type { Source } from '../../source/source.js';
import { parseJson, parseJsonLazily } from '../../values/json.js';
import type { Value } from '../../values/value.js';
import { isTrue } from '../../values/value.js';
import { readDocuments } from '../documents.js';
import { at, textAt } from './document.js';
import { isPlanLog, isSavedPlan, SAVED_PLAN, SHOW } from './format.js';
import { BULK, type Side } from './instances.js';
import { resourcesOn } from './resources.js';

/** Each plan as it will be once it is applied. */
export function readPlans(sources: Source[]): Reading {
  const readings = sources.map(
    (source) => readPlan(source, 'after') ?? readDocuments([source], parseJson),
  );
  return {
    roles: readings.flatMap((reading) => reading.roles),
    resources: readings.flatMap((reading) => reading.resources ?? []),
    unreadable: readings.flatMap((reading) => reading.unreadable),
  };
}

/** Undefined for JSON that is no plan, though it may have one inside. */
export function readPlan(source: Source, side: Side): Reading | undefined {
  const refused = (error: Unreadable): Reading => ({ roles: [], unreadable: [error] });
  if (isSavedPlan(source.text)) {
    const blank = { path: source.path, text: '', encoding: UTF8 };
    return refused({ span: { source: blank, start: 0, end: 0 }, message: SAVED_PLAN });
  }
  const mistake = mistakeIn(source.text);
  if (mistake) return refused({ span: { source, start: 0, end: 0 }, message: mistake });
  const {
    values: [plan],
    error,
  } = parseJsonLazily(source, BULK);
  if (error) return refused(error);
  if (!isPlan(plan)) return undefined;
  const version = at(plan, 'format_version');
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
  const errored = at(plan, 'errored');
  const message = 'planning failed, so this plan lacks some of the changes';
  return {
    roles,
    resources,
    unreadable: errored && isTrue(errored) ? [{ span: errored.span, message }] : [],
  };
}

/** A plan that was cut down with `jq` may have only its changes. */
function isPlan(document: Value | undefined): boolean {
  if (at(document, 'resource_changes')?.kind === 'list') return true;
  const version = at(document, 'format_version') ?? at(document, 'terraform_version');
  return Boolean(version && (at(document, 'planned_values') ?? at(document, 'values')));
}

function mistakeIn(text: string): string | undefined {
  if (isPlanLog(text)) return `it is the log of \`plan -json\`, which has no values: run ${SHOW}`;
  if (!text.startsWith('[command]')) return undefined;
  return "it starts with a line from setup-terraform's wrapper: set `terraform_wrapper: false`";
}
