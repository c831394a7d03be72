import type { Expression, Property, Spread } from '../../evaluator/model.js';

type Part = Expression | Property | Spread;

/** An expression and all that is written within it, outermost first. */
export function partsIn(expression: Expression): Part[] {
  const parts: Part[] = [expression];
  for (const part of parts) for (const inner of partsOf(part)) if (inner) parts.push(inner);
  return parts;
}

function partsOf(part: Part): (Part | undefined)[] {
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
