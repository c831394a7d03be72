import { join } from 'node:path';
import { editOf, type Sides } from '../lint/base/edit.js';
import type { PolicyChange } from '../lint/base/policy.js';

const WORKFLOW = /^\.github\/workflows\/[^/]+\.ya?ml$/;
/** They change who is told, or how, and not what is checked. */
const HARMLESS = /^(github-token|sarif-file)$/;

interface Step {
  uses?: unknown;
  with?: object;
  if?: unknown;
  'continue-on-error'?: unknown;
}

/** A pull request runs with its own workflows, so it can change this Action's inputs. */
export async function workflowChanges(paths: string[], sides: Sides): Promise<PolicyChange[]> {
  const changes: PolicyChange[] = [];
  for (const path of paths.filter((each) => WORKFLOW.test(each))) {
    const edit = await editOf(join(sides.cwd, path), sides);
    const then = await stepsIn(edit?.before);
    if (then.length === 0) continue;
    const effects = effectsOf(then, await stepsIn(edit?.after));
    changes.push(...effects.map((effect) => ({ file: path, effect })));
  }
  return changes;
}

function effectsOf(before: Step[], after: Step[]): string[] {
  if (after.length === 0) return ['no longer runs Overreach'];
  const [then, now] = [before, after].map((steps) => [...new Set(steps.flatMap(settingsOf))]);
  return [
    ...(after.length < before.length ? ['drops a step that runs Overreach'] : []),
    ...now.filter((it) => !then.includes(it)).map((it) => `now runs Overreach with \`${it}\``),
    ...then.filter((it) => !now.includes(it)).map((it) => `no longer runs it with \`${it}\``),
  ];
}

function settingsOf(step: Step): string[] {
  const settings = { ...step.with, if: step.if, 'continue-on-error': step['continue-on-error'] };
  return Object.entries(settings)
    .filter(([key, value]) => value !== undefined && !HARMLESS.test(key))
    .map(
      ([key, value]) =>
        `${key}: ${String(value)
          .trim()
          .replace(/\s+/g, (gap) => (gap.includes('\n') ? ', ' : gap))}`,
    );
}

/** The steps that run this Action. A workflow that cannot be read runs none. */
async function stepsIn(text: string = ''): Promise<Step[]> {
  const name = (process.env.GITHUB_ACTION_REPOSITORY || 'overreach').toLowerCase();
  if (!text.toLowerCase().includes(name)) return [];
  const { parse } = await import('yaml');
  try {
    const jobs = Object.values<{ steps?: Step[] }>(parse(text, { logLevel: 'error' }).jobs);
    const steps = jobs.flatMap((job) => job.steps ?? []);
    return steps.filter(({ uses }) => String(uses).toLowerCase().includes(name));
  } catch {
    return [];
  }
}
