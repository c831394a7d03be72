import { isNull, type Value } from '../values/value.js';
import { asCondition, raising } from './catching.js';
import { isDoomed } from './measure.js';
import type { Conditional, Evaluate, Expression, Scope, Spread } from './model.js';
import { charge } from './scope.js';
import { choice, derived, presentTruthOf, truthOf } from './values.js';

const DEEPEST_PATH = 20;

/** The branch that a condition takes, or both where a deployment decides. */
export function branchOf(conditional: Conditional, evaluate: Evaluate, scope: Scope): Value {
  const { condition, whenTrue, whenFalse } = conditional;
  const test = evaluate(condition, scope);
  const truth = truthOf(test);
  if (truth === undefined) {
    return raising(
      () => [asCondition(test)],
      scope,
      () => eitherBranch(conditional, test, evaluate, scope),
    );
  }
  const taken = evaluate(truth ? whenTrue : whenFalse, scope);
  if (!scope.language.unified || scope.settled) return taken;
  if (taken.kind === 'string' && !scope.catching) return taken;
  // The other branch lends its type, unless it fails.
  const other = evaluate(truth ? whenFalse : whenTrue, { ...scope, catching: true });
  return ofOneType([taken, other], scope)[0];
}

function ofOneType(branches: Value[], scope: Scope): Value[] {
  const { unified } = scope.language;
  return !unified || branches.some((value) => charge(value, scope))
    ? branches
    : unified(branches, scope);
}

function eitherBranch(
  { condition, whenTrue, whenFalse, span }: Conditional,
  test: Value,
  evaluate: Evaluate,
  scope: Scope,
): Value {
  const now = presentTruthOf(test);
  const [usual, other] = now === false ? [whenFalse, whenTrue] : [whenTrue, whenFalse];
  const values = ofOneType([evaluate(usual, scope), evaluate(other, scope)], scope);
  // `x != null ? x : []` is just x: were it a choice, the exclusions in x would remove nothing.
  if (now !== undefined && isEmpty(values[1]) && pathsIn(condition).includes(pathOf(usual) ?? '')) {
    return values[0];
  }
  // Whichever way it goes, a loop over it must still see that an input may fill it.
  if (values.every((value) => isEmpty(value) && value.kind === 'list')) {
    return derived(values[0], test.fromInput, values[1].fromInput);
  }
  // A template's `if` that only places a comma changes no grant, and its other branch is not JSON.
  if (now !== undefined && values.every(isSeparator)) return values[0];
  // A branch that fails with these inputs is the one that the condition guards against.
  const sound = values.filter((value, i) => !isDoomed(value) || (i === 0 && now !== undefined));
  const pick = sound.length === 2 ? scope.assume?.(condition, 2) : undefined;
  const kept = pick === undefined ? (sound.length > 0 ? sound : values) : [values[pick]];
  return derived(choice(kept, span), kept.length < 2 ? (test.fromInput ?? 'setting') : undefined);
}

function isSeparator(value: Value): boolean {
  return value.kind === 'string' && /^[\s,]*$/.test(value.value);
}

function isEmpty(value: Value): boolean {
  if (value.kind === 'list') return value.items.length === 0;
  if (value.kind === 'object') return value.entries.length === 0;
  return value.kind === 'string' ? value.value === '' : isNull(value);
}

/** A reference such as `role.notActions` or `parameters('x')`, spelt one way. */
function pathOf(expression: Expression | Spread, depth: number = 0): string | undefined {
  const joined = (parts: (Expression | Spread)[]): string | undefined => {
    const paths = parts.map((part) => pathOf(part, depth + 1));
    return paths.includes(undefined) ? undefined : paths.join('.');
  };
  if (depth > DEEPEST_PATH) return undefined;
  if (expression.kind === 'name') return expression.name;
  if (expression.kind === 'access') return joined([expression.target, expression.key]);
  if (expression.kind === 'call') return joined(expression.args.slice(0, 2));
  const value = expression.kind === 'value' ? expression.value : undefined;
  return value && 'value' in value ? `${value.value}` : undefined;
}

/** The references that a condition tests. `contains(role, 'x')` tests `role.x`. */
function pathsIn(expression: Expression | Spread, depth: number = 0): string[] {
  const within = (parts: (Expression | Spread)[]): string[] =>
    depth > DEEPEST_PATH ? [] : parts.flatMap((part) => pathsIn(part, depth + 1));
  if (expression.kind === 'unary') return within([expression.operand]);
  // With `a && b`, something else decides too.
  if (expression.kind === 'binary' && /&&|\|\|/.test(expression.operator)) {
    const right = within([expression.right]);
    return within([expression.left]).filter((path) => right.includes(path));
  }
  if (expression.kind === 'binary') return within([expression.left, expression.right]);
  const path = expression.kind === 'value' ? undefined : pathOf(expression);
  const inner = expression.kind === 'call' && !/^(and|or)$/i.test(expression.name);
  return [...(path ? [path] : []), ...(inner ? within(expression.args) : [])];
}
