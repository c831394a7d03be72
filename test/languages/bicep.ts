import { cpSync } from 'node:fs';
import { evaluate } from '../../src/evaluator/evaluate.js';
import { newBudget } from '../../src/evaluator/scope.js';
import { LANGUAGE } from '../../src/readers/arm/functions.js';
import { Cursor } from '../../src/readers/bicep/cursor.js';
import { parseExpression } from '../../src/readers/bicep/expression.js';
import { UTF8 } from '../../src/source/encoding.js';
import { folder, write } from '../support/folder.js';
import { installed } from '../support/tools.js';
import { FILES, workspace } from './edges.js';

export const bicep = installed('bicep');

export function ours(expression) {
  const source = { path: 'main.bicep', text: expression, encoding: UTF8 };
  const scope = { language: LANGUAGE, workspace, budget: newBudget(), lookup: () => undefined };
  return evaluate(parseExpression(new Cursor(source)), scope);
}

/**
 * What Bicep makes of each one-line expression: it evaluates a parameter file with the library that
 * Azure deploys with. Undefined for those that it refuses, which are left out of a second run.
 */
export function theirs(expressions) {
  const cwd = folder({ 'bicepconfig.json': { analyzers: { core: { enabled: false } } } });
  cpSync(FILES, cwd, { recursive: true });
  let asked = [...expressions.keys()];
  for (;;) {
    write(cwd, {
      'main.bicep': asked.map((i) => `param p${i} array\n`).join(''),
      'main.bicepparam': `using 'main.bicep'\n${asked.map((i) => `param p${i} = [any(${expressions[i]})]\n`).join('')}`,
    });
    const args = ['build-params', 'main.bicepparam', '--stdout', '--no-restore'];
    const { status, stdout, stderr } = bicep(args, { cwd });
    if (status === 0) {
      const { parameters } = JSON.parse(JSON.parse(stdout).parametersJson);
      return expressions.map((_, i) => parameters[`p${i}`]?.value[0]);
    }
    const errors = [...stderr.matchAll(/bicepparam\((\d+),\d+\) : Error/g)];
    const refused = errors.map(([, line]) => asked[Number(line) - 2]).filter((i) => i >= 0);
    if (refused.length === 0) throw new Error(stderr);
    asked = asked.filter((i) => !refused.includes(i));
  }
}
