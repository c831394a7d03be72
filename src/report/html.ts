import type { Checked } from '../lint/check.js';
import { htmlPage } from './html-page.js';
import { reviewOf } from './page-data.js';

/** One self-contained file for a security review. */
export function htmlReport(result: Checked): string {
  const review = reviewOf(result);
  return htmlPage({
    script: 'report',
    title: 'Azure role review · Overreach',
    withoutScript: `${review.tally} The rest of this report needs JavaScript.`,
    data: review,
  });
}
