// What one file's events say and leave out, so that a missing column is named.
import { UserError } from '../wording/user-error.js';
import type { ActivityEvent } from './event.js';

interface Survey {
  calls: number;
  /** The calls that go by a label such as "Create or Update Disk", and the first of them. */
  labelled: number;
  firstLabel?: { text: string; line: number };
  callers: boolean;
  localTimes: boolean;
}

export function emptySurvey(): Survey {
  return { calls: 0, labelled: 0, callers: false, localTimes: false };
}

export function addToSurvey(survey: Survey, event: ActivityEvent, line: number): void {
  survey.callers ||= event.callers.length > 0;
  survey.localTimes ||= event.isLocalTime && event.time !== undefined;
  if (!event.administrative) return;
  survey.calls++;
  if (/^[^\s/]+\/\S+$/.test(event.operation)) return;
  survey.labelled++;
  survey.firstLabel ??= { text: event.operation.slice(0, 80), line };
}

/** Labels are not unique and depend on the language, so no operation is guessed from one. */
export function requireColumns(survey: Survey, file: string, byCaller: boolean): void {
  const { calls, labelled, firstLabel, callers } = survey;
  if (firstLabel && labelled > calls / 2) {
    throw new UserError(
      `${file}:${firstLabel.line}: the column OperationNameValue is missing: "${firstLabel.text}" is only the portal's label for an operation. Export the table AzureActivity from Log Analytics, or save the output of \`az monitor activity-log list\``,
    );
  }
  if (byCaller && calls > 0 && !callers) {
    throw new UserError(`${file}: no event names its caller; --caller needs the column Caller`);
  }
}

export function localTimeNote(file: string): string {
  const { timeZone } = new Intl.DateTimeFormat().resolvedOptions();
  return `${file} has local times with no zone, which are taken to be in ${timeZone}; if it was saved elsewhere, set TZ`;
}
