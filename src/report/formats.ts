import type { Compared } from '../lint/base/only-new.js';
import type { FailOn } from '../lint/verdict.js';
import type { Palette } from '../wording/palette.js';

type Render = (result: Compared, palette: Palette, failOn: FailOn) => Promise<string>;

/** Each is loaded only when it is asked for. */
export const REPORTS = {
  text: async (result, palette) => {
    const diff =
      result.diff && (await import('./diff/formats.js')).briefDiffText(result.diff, palette);
    return (diff ? `${diff}\n` : '') + (await import('./text.js')).textReport(result, palette);
  },
  json: async (result) => {
    const { jsonText, reportOf } = await import('./json.js');
    return jsonText(reportOf(result));
  },
  sarif: async (result) => {
    const { withFixes } = await import('../lint/fix/offer.js');
    return (await import('./sarif.js')).sarifReport(await withFixes(result));
  },
  github: async (result) => (await import('./github.js')).githubReport(result),
  markdown: async (result) => (await import('./markdown.js')).markdownReport(result),
  html: async (result) => (await import('./html.js')).htmlReport(result),
  'azure-pipelines': async (result) =>
    (await import('./azure-pipelines.js')).azurePipelinesReport(result),
  gitlab: async (result) => (await import('./gitlab.js')).gitlabReport(result),
  junit: async (result, _, failOn) => (await import('./junit.js')).junitReport(result, failOn),
} satisfies Record<string, Render>;

export type ReportFormat = keyof typeof REPORTS;
