import { cpSync } from 'node:fs';
import { evaluate } from '../../src/evaluator/evaluate.js';
import { newBudget } from '../../src/evaluator/scope.js';
import { terraformLanguage } from '../../src/readers/terraform/functions/language.js';
import { parseNative } from '../../src/readers/terraform/syntax/native.js';
import { UTF8 } from '../../src/source/encoding.js';
import { folder } from '../support/folder.js';
import { installed } from '../support/tools.js';
import { FILES, workspace } from './edges.js';

export const tofu = installed('tofu');

/** An expression's value. Needs `prepareParser`. */
export function ours(expression) {
  const source = { path: 'main.tf', text: `a = (\n${expression}\n)\n`, encoding: UTF8 };
  const [attribute] = parseNative(source).attributes();
  const language = terraformLanguage('.');
  const scope = { language, workspace, budget: newBudget(), lookup: () => undefined };
  return evaluate(attribute.expression(), scope);
}

/** Gives `[value]`, or `"fails"`. */
export const caught = (expression) => `try([${expression}\n], "fails")`;

/** What OpenTofu makes of each expression, in one run. */
export function theirs(expressions) {
  const cwd = folder({ 'main.tf': `locals {\n all = [\n${expressions.join(',\n')}\n]\n}\n` });
  cpSync(FILES, cwd, { recursive: true });
  const input = 'base64encode(jsonencode(local.all))';
  const { stdout, stderr, status } = tofu(['console', '-no-color'], { cwd, input });
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(Buffer.from(stdout.trim().split('\n').at(-1), 'base64').toString());
}
