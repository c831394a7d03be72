import type { Problem } from './finding.js';
import type { IdleWaiver, Rule } from './rule.js';

export const unusedWaiver: Rule = {
  id: 'unused-waiver',
  severity: 'notice',
  summary: 'A waiver matches nothing, has expired or gives no reason.',
  explanation: `A stale waiver would hide the next finding that happens to fit it. A waiver in the \
config is called unmatched only when the whole repository was checked.`,
  example: {
    config: 'allow:\n  - pattern: "*/read"\n    reason: Auditors read everything.\n',
    bad: { Actions: ['Microsoft.Compute/disks/read'] },
    good: { Actions: ['*/read'] },
  },
  standsAlone: true,
  check: ({ idleWaivers }) => idleWaivers.map((idle) => ({ span: idle.span, ...describe(idle) })),
};

function describe({ cause, detail }: IdleWaiver): Pick<Problem, 'message' | 'help'> {
  switch (cause) {
    case 'unmatched':
      return { message: 'this waiver matches no finding', help: 'remove it' };
    case 'misplaced':
      return {
        message: 'this waiver matches no finding where it stands',
        help: `move it to just above ${detail}, or above the list or resource that holds that line`,
      };
    case 'expired':
      return { message: `this waiver expired after ${detail}`, help: 'remove it, or renew it' };
    case 'unknown-rule':
      return { message: `this waiver names no rule; did you mean ${detail}?` };
    case 'no-reason':
      return {
        message: 'this waiver has no effect without a rule and a reason',
        help: 'write `overreach-ignore: RULE -- reason`',
      };
  }
}
