import type { Diff } from '../analysis/diff.js';
import type { Compared } from '../lint/base/only-new.js';
import type { Finding } from '../rules/finding.js';
import { counted } from '../wording/words.js';
import { accessSection } from './markdown/access.js';
import { findingsTable, type Place, plainPlace } from './markdown/findings.js';
import { fitted } from './markdown/fit.js';
import { policySection } from './markdown/policy.js';
import { folded, paragraphs, prose } from './markdown/syntax.js';
import { catalogLine, tally } from './wording.js';

/** GitHub drops a job summary of more than 1 MiB whole. */
export const LARGEST_PAGE = 1_000_000;

export interface Page {
  result: Compared;
  /** The heading, in Markdown. */
  title: string;
  /** Plain sentences on what went wrong on the way. */
  notes?: string[];
  /** Findings that the change did not bring, which are folded away. */
  old?: Finding[];
  place?: Place;
  /** The commit that it speaks of, so that an outdated page can be told. */
  commit?: string;
}

export function markdownReport(result: Compared): string {
  return markdownPage({ result, title: `Overreach: ${tally(result)}` }, LARGEST_PAGE);
}

/** `limit` is in bytes. */
export function markdownPage(page: Page, limit: number): string {
  const { result, title, notes = [], old = [], place = plainPlace } = page;
  return fitted(limit, (room) => {
    const left = { ...room, rows: Math.max(0, room.rows - result.findings.length) };
    const earlier = `${counted(old.length, 'finding')} that this change did not bring`;
    return `${paragraphs(
      `### ${title}`,
      ...notes.map((note) => `> ${prose(note)}`),
      result.diff && accessSection(result.diff, room, place),
      result.policy && policySection(result.policy, room, place),
      result.diff && result.findings.length > 0 && '#### Findings',
      findingsTable(result.findings, room, place),
      old.length > 0 && folded(earlier, findingsTable(old, left, place)),
      footer(result.loadedCatalog, page.commit),
    )}\n`;
  });
}

export function diffMarkdown(diff: Diff): string {
  return fitted(LARGEST_PAGE, (room) => {
    const access = accessSection(diff, room, plainPlace);
    return `${paragraphs('### Access changes', access, footer(diff.loadedCatalog))}\n`;
  });
}

function footer(catalog: Diff['loadedCatalog'], commit?: string): string {
  const checked = commit ? ` Commit: ${commit.slice(0, 7)}.` : '';
  return `<sub>${prose(catalogLine(catalog))}${checked}</sub>`;
}
