import { providersOf } from '../../analysis/providers.js';
import type { Catalog } from '../../catalog/catalog.js';
import type { Finding, Fix } from '../../rules/finding.js';
import { counted, inProse, shortened } from '../../wording/words.js';
import { IF_MEANT, waiverLines } from '../waiver-hint.js';
import { roleNames } from '../wording.js';
import { ICONS, sentenceOf } from './findings.js';
import { fitted } from './fit.js';
import { operationLines } from './operations.js';
import { capitalised, code, fenced, folded, paragraphs, prose } from './syntax.js';

/** GitHub refuses 65,536 characters. */
export const LARGEST_COMMENT = 60_000;
const MOST_DETAILS = 5;

/** A fix, as the lines that replace those under a comment. */
export interface Suggestion {
  fix: Fix;
  lines: string[];
}

/** A review comment. Its first line says what is wrong, and stands alone. */
export function commentOn(
  finding: Finding,
  catalog: Catalog,
  suggestions: { fix?: Suggestion; narrower?: Suggestion },
): string {
  const { severity, rule, reach, help } = finding;
  const roles = inProse(roleNames(finding).map(code));
  const waivers = waiverLines(finding).map((line) => shortened(line, 2000));
  return fitted(LARGEST_COMMENT, ({ operations, rows }) => {
    const ids = operations > 0 && reach && reach.ids.length > 1 ? reach.ids : [];
    const providers = counted(providersOf(catalog, ids).length, 'provider');
    // A suggestion is whole or absent, and on one long line of JSON it can be too large.
    const offers = Number.isFinite(rows) ? [] : offersOf(suggestions);
    return paragraphs(
      `${ICONS[severity]} ${sentenceOf(finding)}`,
      evidenceOf(finding),
      ids.length > 0 &&
        folded(
          `The ${counted(ids.length, 'operation')}, in ${providers}`,
          fenced('diff', operationLines(catalog, ids, '+', operations)),
        ),
      ...offers,
      offers.length === 0 && help && `**What to do:** ${prose(help)}.`,
      offers.length === 0 &&
        finding.fix &&
        '`overreach lint --fix` writes a list that grants the same.',
      waivers.length > 0 && `${prose(capitalised(IF_MEANT))}:`,
      waivers.length > 0 && fenced('yaml', waivers),
      `<sub>${[severity, rule, roles].filter(Boolean).join(' · ')}</sub>`,
    );
  });
}

function evidenceOf({ rule, reach, details = [] }: Finding): string {
  // The folded operations say more than an overreach's lines on each provider.
  const kept = details.filter(
    (line) => rule !== 'wildcard-overreach' || line.startsWith('under a condition'),
  );
  const lines = kept.slice(0, MOST_DETAILS).map((line) => `- ${prose(line)}`);
  if (kept.length > lines.length) lines.push(`- and ${kept.length - lines.length} more`);
  const [a, b] = (rule !== 'privilege-escalation' && reach?.witness) || [];
  return paragraphs(a && b && `It reaches from ${code(a)} to ${code(b)}.`, lines.join('\n'));
}

/** The narrower list comes first, since it is usually the one that the author wants. */
function offersOf({ fix, narrower }: { fix?: Suggestion; narrower?: Suggestion }): string[] {
  const offer = ({ fix: { description }, lines }: Suggestion): string =>
    paragraphs(prose(description), fenced('suggestion', lines));
  if (fix && narrower) return [offer(narrower), folded('Or keep all that it grants', offer(fix))];
  return [narrower ?? fix ?? []].flat().map(offer);
}
