import type { PageFinding } from '../../report/page-data.js';
import { counted, numeral } from '../../wording/words.js';
import { breakable, type Child, el } from '../dom.js';

const KINDS = ['error', 'warning', 'notice', 'waived'] as const;
/** More than this are folded, so that they do not push the operations out of sight. */
const SHOWN = 4;

/** "2 errors", "1 notice": a badge for each severity that occurs. */
export function badges(findings: PageFinding[]): HTMLElement[] {
  return KINDS.flatMap((kind) => {
    const count = findings.filter(({ severity }) => severity === kind).length;
    const label = kind === 'waived' ? `${numeral(count)} waived` : counted(count, kind);
    return count > 0 ? [el('span', `badge ${kind}`, label)] : [];
  });
}

export function findingList(findings: PageFinding[], withPlaces: boolean): Child[] {
  const list = (some: PageFinding[]): Node =>
    el(
      'ul',
      'findings',
      some.map((finding) => entry(finding, withPlaces)),
    );
  if (findings.length <= SHOWN + 1) return [list(findings)];
  const rest = findings.slice(SHOWN);
  const summary = el('summary', '', `${numeral(rest.length)} more findings`, badges(rest));
  return [list(findings.slice(0, SHOWN)), el('details', 'more', summary, list(rest))];
}

function entry(finding: PageFinding, withPlace: boolean): Node {
  const { rule, severity, place, pattern, message, details = [], help } = finding;
  return el(
    'li',
    `finding ${severity}`,
    el(
      'p',
      'finding-head',
      el('span', `badge ${severity}`, severity),
      el('span', 'rule', rule),
      withPlace && el('span', 'place', breakable(place)),
    ),
    el(
      'p',
      '',
      pattern ? [el('code', 'pattern', breakable(pattern)), ' '] : [],
      finding.assigns ? withCode(message) : breakable(message),
    ),
    details.map((detail) => el('p', 'evidence', breakable(detail))),
    help && el('p', 'help', el('b', '', 'Help: '), withCode(help)),
  );
}

/** Shows what stands between backticks as code. */
function withCode(text: string): Child[] {
  return text.split(/`([^`]+)`/).map((piece, at) => (at % 2 ? el('code', '', piece) : piece));
}
