import { trim } from '../pattern/preprocess.js';
import type { Problem } from '../rules/finding.js';
import type { IdleWaiver, Rule } from '../rules/rule.js';
import { RULES } from '../rules/rules.js';
import { lineAt, type Source, type Span } from '../source/source.js';
import { nearest } from '../wording/nearest.js';
import type { Allowance } from './config/config.js';
import { type InlineWaiver, inlineWaivers } from './inline-waivers.js';

export interface Waivers {
  /** Whether a problem is waived. Each waiver that fits it counts as used. */
  waives(rule: Rule, problem: Problem): boolean;
  /** `couldFire` tells whether a rule, or any if none is given, had its chance in a file. */
  idle(couldFire: (rule: string | undefined, span: Span, inline: boolean) => boolean): IdleWaiver[];
}

/** `today` is YYYY-MM-DD. */
export function waiversOf(allow: Allowance[], sources: Iterable<Source>, today: string): Waivers {
  const current = allow.filter(({ expires }) => !expires || expires >= today);
  const inline = [...sources].flatMap(inlineWaivers);
  const byLine = new Map<string, InlineWaiver[]>();
  for (const waiver of inline.filter(({ reason }) => reason)) {
    const key = `${waiver.line}:${waiver.span.source.path}`;
    byLine.set(key, [...(byLine.get(key) ?? []), waiver]);
  }
  const used = new Set<Allowance | InlineWaiver>();

  const waives = (rule: Rule, problem: Problem): boolean => {
    if (current.length + byLine.size === 0) return false;
    const { source, start } = problem.span;
    const onLine = byLine.get(`${lineAt(source, start)}:${source.path}`) ?? [];
    const fitting = [
      ...current.filter((allowance) => fits(allowance, rule, problem)),
      ...onLine.filter(({ rules }) => rules.includes(rule.id)),
    ];
    for (const waiver of fitting) used.add(waiver);
    return fitting.length > 0;
  };

  const idle: Waivers['idle'] = (couldFire) => [
    ...allow.flatMap((allowance): IdleWaiver[] => {
      const { span, rule, expires } = allowance;
      if (!current.includes(allowance)) return [{ span, cause: 'expired', detail: expires }];
      return used.has(allowance) || !couldFire(rule, span, false)
        ? []
        : [{ span, cause: 'unmatched' }];
    }),
    ...inline.flatMap((waiver): IdleWaiver[] => {
      const { span, rules, reason } = waiver;
      if (!reason || rules.length === 0) return [{ span, cause: 'no-reason' }];
      const ids = RULES.map(({ id }) => id);
      const unknown = rules.find((id) => !ids.includes(id));
      if (unknown) return [{ span, cause: 'unknown-rule', detail: nearest(unknown, ids) }];
      const unmatched = !used.has(waiver) && rules.every((id) => couldFire(id, span, true));
      return unmatched ? [{ span, cause: 'unmatched' }] : [];
    }),
  ];
  return { waives, idle };
}

function fits(
  { pattern, rule: id, role, principal, scope, files }: Allowance,
  rule: Rule,
  problem: Problem,
): boolean {
  const assignment = problem.holding?.assignment;
  const isNamed = (name: string | undefined, actual?: string | null): boolean =>
    name === undefined || name.toLowerCase() === actual?.toLowerCase();
  return (
    (id === undefined ? !rule.waivedByName : id === rule.id) &&
    (pattern === undefined || trim(pattern).toLowerCase() === problem.placed?.glob.key) &&
    isNamed(role, problem.role?.name ?? problem.holding?.role.name) &&
    isNamed(principal, assignment?.principal.text) &&
    isNamed(scope, assignment?.scope.text) &&
    (files === undefined ||
      [problem.span, problem.role?.span, assignment?.span].some(
        (at) => at && files(at.source.path),
      ))
  );
}
