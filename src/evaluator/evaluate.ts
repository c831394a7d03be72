import { once } from '../caching/cached.js';
import type { Span } from '../source/source.js';
import { LIMITS } from '../values/limits.js';
import { type Entry, isNull, type Value, viableOptions } from '../values/value.js';
import { memberOf } from './access.js';
import { branchOf } from './branches.js';
import { asKey, expecting, raising } from './catching.js';
import { entriesFor, entriesOf, itemsOf, merged, missing } from './collections.js';
import { compute, numberOf } from './data.js';
import { loop } from './loop.js';
import { measure, newParts } from './measure.js';
import type {
  Access,
  Binary,
  Binding,
  Call,
  Expression,
  Property,
  Scope,
  Spread,
} from './model.js';
import { negate, operate } from './operators.js';
import { charge, deferredEntry, spend, withNames } from './scope.js';
import { interpolate, tooLarge } from './strings.js';
import { derived, failure, list, object, scalar, unknown, unknownAt, viable } from './values.js';

/** Never throws: what cannot be known, or passes a limit, is an unknown value that says why. */
export function evaluate(expression: Expression, scope: Scope): Value {
  if (expression.kind === 'value') return expression.value;
  const value = valueOfBinding(resolve(expression, scope), expression.span);
  scope.budget.steps += newParts(value);
  const { size, depth } = measure(value);
  return size > LIMITS.valueSize || depth > LIMITS.nesting ? tooLarge(expression.span) : value;
}

function valueOfBinding(binding: Binding, span: Span): Value {
  if (binding.kind !== 'namespace') return binding;
  return binding.whole?.(span) ?? unknown('it is known only at deployment', span);
}

/** As `evaluate`, but a namespace stays one. */
function resolve(expression: Expression, scope: Scope): Binding {
  const { budget } = scope;
  if (budget.depth >= LIMITS.evaluationDepth) {
    return unknown(`it nests deeper than the limit of ${LIMITS.evaluationDepth}`, expression.span);
  }
  budget.steps++;
  budget.depth++;
  const binding = resolveKind(expression, scope);
  budget.depth--;
  return binding;
}

function resolveKind(expression: Expression, scope: Scope): Binding {
  const { span } = expression;
  const of = (part: Expression): Value => evaluate(part, scope);
  switch (expression.kind) {
    case 'value':
      return expression.value;
    case 'name':
      return boundOrUnknown(scope.lookup(expression.name, span), expression.name, span);
    case 'template':
      return interpolate(
        expression.parts.map(of).map((part) => scope.language.inText?.(part) ?? part),
        span,
      );
    case 'list': {
      const items = spreadItems(expression.items, scope);
      return raising(
        () => items,
        scope,
        () => list(items, span),
      );
    }
    case 'object':
      return objectOf(expression.entries, span, scope);
    case 'access':
      return access(expression, scope);
    case 'unary':
      if (expression.operator === '!') return negate(of(expression.operand), span);
      return compute([of(expression.operand)], span, (data) => 0 - (numberOf(data) ?? Number.NaN));
    case 'binary':
      return binary(expression, scope);
    case 'conditional':
      return branchOf(expression, evaluate, scope);
    case 'for':
      return loop(expression, scope, evaluate);
    case 'lambda':
      return failure('a lambda is not a value', span);
    case 'call':
      return call(expression.name, expression.args, span, scope);
    case 'native':
      return expression.evaluate(scope);
  }
}

/** A required input is reported where it is used, not where it is declared. */
function boundOrUnknown(binding: Binding | undefined, name: string, span: Span): Binding {
  if (!binding) return unknown(`${name} is not declared`, span);
  if (binding.kind !== 'unknown' || !binding.input) return binding;
  return { ...unknownAt(binding, span), isPrimitive: binding.isPrimitive };
}

function binary({ operator, left, right, span }: Binary, scope: Scope): Value {
  const second = once(() => evaluate(right, scope));
  return operate(operator, evaluate(left, scope), second, span, scope);
}

function spreadItems(items: (Expression | Spread)[], scope: Scope): Value[] {
  return items.flatMap((item) => {
    if (item.kind !== 'spread') return [evaluate(item, scope)];
    const value = evaluate(item.value, scope);
    const stop = charge(value, scope);
    if (stop) return [stop];
    return itemsOf(
      scope.catching && isNull(value) ? expecting(value, 'a list', () => false) : value,
    );
  });
}

function objectOf(properties: (Property | Spread)[], span: Span, scope: Scope): Value {
  const parts: Value[] = [];
  const entries = properties.flatMap((entry): Entry[] => {
    const of = (): Value => evaluate(entry.value, scope);
    if (entry.kind === 'spread') {
      const value = of();
      return entriesOf(charge(value, scope) ?? value);
    }
    const key = evaluate(entry.key, scope);
    if (entry.deferred && key.kind === 'string' && !(scope.catching && mayFail(entry.value))) {
      return [deferredEntry(key.value, key.span, scope.budget, of)];
    }
    if (scope.defersMembers && entry.value.kind !== 'value' && key.kind === 'string') {
      return [deferredEntry(key.value, key.span, scope.budget, () => viable(of()))];
    }
    const value = of();
    if (scope.catching) parts.push(asKey(key), value);
    return entriesFor(key, scope.catching ? value : viable(value));
  });
  return raising(
    () => parts,
    scope,
    () => object(merged(entries, scope.language.ignoresCase), span),
  );
}

/** A member of a namespace is evaluated on its own, where nothing catches its errors. */
function mayFail(expression: Expression): boolean {
  return expression.kind !== 'access' || expression.target.kind !== 'name';
}

function access(expression: Access, scope: Scope): Binding {
  const { span, fromEnd } = expression;
  const target = resolve(expression.target, scope);
  const key = evaluate(expression.key, scope);
  if (target.kind === 'namespace' && 'value' in key) {
    const member = target.member(`${key.value}`, span);
    if (member) return boundOrUnknown(member, '', span);
    if (!target.whole) return expression.safe ? scalar(null, span) : missing(`${key.value}`, span);
  }
  const from = assumed(valueOfBinding(target, expression.target.span), expression.target, scope);
  const lenient = expression.safe || (isNull(from) && followsSafeAccess(expression));
  const fallback = lenient ? (): Value => scalar(null, span) : undefined;
  const { exactKeys } = scope;
  const findsAny = !exactKeys && (key.kind === 'unknown' || key.fromInput === 'setting');
  const stop = findsAny ? charge(from, scope) : undefined;
  const { ignoresCase } = scope.language;
  const setIndexed = (): Value[] =>
    from.kind === 'list' && from.isSet ? [expecting(from, 'indexed', () => false)] : [];
  return raising(
    setIndexed,
    scope,
    () => stop ?? memberOf(from, key, { span, fromEnd, fallback, ignoresCase, exactKeys }),
  );
}

/** Of a choice of objects, the one that the scope's `assume` picks. */
function assumed(value: Value, subject: Expression, { assume }: Scope): Value {
  const options = assume && value.kind === 'choice' ? viableOptions(value) : [];
  if (options.length < 2 || options.some(({ kind }) => kind !== 'object')) return value;
  const pick = assume?.(subject, options.length);
  return pick === undefined ? value : derived(options[pick], 'item');
}

function followsSafeAccess({ target }: Access): boolean {
  return target.kind === 'access' && (target.safe === true || followsSafeAccess(target));
}

function call(name: string, expressions: Call['expressions'], span: Span, scope: Scope): Value {
  const builtin = scope.functionNamed?.(name) ?? scope.language.functionNamed(name);
  if (!builtin) return unknown(`the result of ${name}() is not known before deployment`, span);
  const spreads = expressions.some((expression) => expression.kind === 'spread');
  const values: Value[] = [];
  let all: Value[] | undefined;
  const charged = (value: Value): Value => charge(value, scope) ?? value;
  const made: Call = {
    span,
    scope,
    expressions,
    get args() {
      all ??= spreads
        ? spreadItems(expressions, scope).map(charged)
        : expressions.map((_, index) => made.arg(index));
      return all;
    },
    arg(index) {
      const expression = expressions[index] as Expression | undefined;
      if (spreads) values[index] = made.args[index];
      else if (expression) values[index] ??= charged(evaluate(expression, scope));
      return values[index] ?? failure(`${name}() lacks an argument`, span);
    },
    invoke(index, ...given) {
      const lambda = expressions[index];
      if (lambda?.kind !== 'lambda') return failure(`${name}() needs a lambda`, span);
      const names = given.map((value, i): [string, Value] => [lambda.parameters[i], value]);
      return spend(scope.budget, 1, span) ?? evaluate(lambda.body, withNames(scope, names));
    },
  };
  // Calls go on until twice the limit, so that literals passed through them are still checked.
  // Stopping there ends a function that calls itself.
  if (scope.budget.steps <= 2 * LIMITS.evaluationSteps) return builtin(made);
  return spend(scope.budget, 0, span) as Value;
}
