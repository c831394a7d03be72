import type { LintResult } from '../lint/lint.js';

type Render = (result: LintResult, color: boolean) => Promise<string>;

/** Each is loaded only when it is asked for. */
export const REPORTS = {
  text: async (result, color) => (await import('./text.js')).textReport(result, color),
  json: async (result) => {
    const { jsonText, reportOf } = await import('./json.js');
    return jsonText(reportOf(result));
  },
  github: async (result) => (await import('./annotations.js')).githubReport(result),
} satisfies Record<string, Render>;

export type ReportFormat = keyof typeof REPORTS;
