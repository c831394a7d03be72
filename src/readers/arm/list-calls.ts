import { evaluate } from '../../evaluator/evaluate.js';
import type { Expression, Property, Spread } from '../../evaluator/expression.js';
import type { Scope } from '../../evaluator/scope.js';
import type { Resource } from '../../resources/resource.js';
import type { Value } from '../../values/value.js';

type Part = Expression | Property | Spread | undefined;

/** Each asks Azure to carry out the action of that name on its first argument. */
const LIST_FUNCTION = /^(?:az\.)?(list\w*|getSecret)$/i;

/** The calls such as `listKeys()` within an expression. `owner` is the address of what holds it. */
export function listCallsIn(expression: Expression, scope: Scope, owner: string): Resource[] {
  const calls: Resource[] = [];
  const parts: Part[] = [expression];
  for (const part of parts) {
    if (!part) continue;
    for (const inner of partsOf(part)) parts.push(inner);
    const type = part.kind === 'call' ? LIST_FUNCTION.exec(part.name)?.[1] : undefined;
    if (part.kind !== 'call' || !type || part.args.length === 0) continue;
    const argument = (name: string): Value | undefined =>
      name === 'resource' ? evaluate(part.args[0] as Expression, scope) : undefined;
    calls.push({
      tool: 'arm',
      kind: 'command',
      type,
      label: `${type}()`,
      address: `${owner}.${type}()`,
      span: part.span,
      argument,
      argumentNames: () => ['resource'],
    });
  }
  return calls;
}

function partsOf(part: NonNullable<Part>): Part[] {
  switch (part.kind) {
    case 'template':
      return part.parts;
    case 'list':
      return part.items;
    case 'object':
      return part.entries;
    case 'property':
      return [part.key, part.value];
    case 'spread':
      return [part.value];
    case 'access':
      return [part.target, part.key];
    case 'unary':
      return [part.operand];
    case 'binary':
      return [part.left, part.right];
    case 'conditional':
      return [part.condition, part.whenTrue, part.whenFalse];
    case 'for':
      return [part.collection, part.filter, part.body];
    case 'lambda':
      return [part.body];
    case 'call':
      return part.args;
    default:
      return [];
  }
}
