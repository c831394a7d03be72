import type { Checked } from '../lint/check.js';
import { htmlPage } from './html-page.js';
import { pageDataOf } from './page-data.js';

/** One self-contained file for a security review. */
export function htmlReport(result: Checked): string {
  const pageData = pageDataOf(result);
  return htmlPage({
    script: 'report',
    title: 'Azure role review · Overreach',
    withoutScript: `${pageData.tally} The rest of this report needs JavaScript.`,
    data: pageData,
  });
}
