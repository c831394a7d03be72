import type { Compared } from '../lint/base/only-new.js';
import type { Palette } from '../wording/palette.js';

type Render = (result: Compared, palette: Palette) => Promise<string>;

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
  github: async (result) => (await import('./annotations.js')).githubReport(result),
  markdown: async (result) => (await import('./markdown.js')).markdownReport(result),
  html: async (result) => (await import('./html.js')).htmlReport(result),
} satisfies Record<string, Render>;

export type ReportFormat = keyof typeof REPORTS;
