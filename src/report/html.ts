import type { Checked } from '../lint/check.js';
import { htmlPage } from './html-page.js';
import { type PageData, pageDataOf } from './page-data.js';
import { type PageAccess, pageAccessOf } from './page-principals.js';

export interface ReportData extends PageData {
  access: PageAccess;
}

/** One self-contained file for a security review. */
export function htmlReport(result: Checked): string {
  const pageData: ReportData = { ...pageDataOf(result), access: pageAccessOf(result.access) };
  return htmlPage({
    script: 'report',
    title: 'Azure role review · Overreach',
    withoutScript: `${pageData.tally} The rest of this report needs JavaScript.`,
    data: pageData,
  });
}
