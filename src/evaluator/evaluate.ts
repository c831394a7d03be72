import type { Span } from '../source/source.js';
import { LIMITS } from '../values/limits.js';
import { type Entry, isNull, type Value, viableOptions } from '../values/value.js';
import { memberOf } from './access.js';
import { branchOf } from './branches.js';
import type { Call } from './call.js';
import {
  entriesFor,
  entriesOf,
  groupedByKey,
  itemsOf,
  merged,
  missing,
  turnsOf,
} from './collections.js';
import { compute } from './data.js';
import type { Access, Expression, Loop, Property, Spread } from './expression.js';
import { isDoomed, measure, newParts } from './measure.js';
import { negate, operate } from './operators.js';
import { type Binding, deferredEntry, type Scope, spend, withNames } from './scope.js';
import { interpolate, tooLarge } from './strings.js';
import {
  derived,
  failure,
  list,
  maybe,
  object,
  scalar,
  truthOf,
  unknown,
  unknownAt,
  viable,
} from './values.js';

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
export function resolve(expression: Expression, scope: Scope): Binding {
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
      return named(scope.lookup(expression.name, span), expression.name, span);
    case 'template':
      return interpolate(expression.parts.map(of), span);
    case 'list':
      return list(spreadItems(expression.items, scope), span);
    case 'object':
      return object(
        merged(spreadEntries(expression.entries, scope), scope.language.ignoresCase),
        span,
      );
    case 'access':
      return access(expression, scope);
    case 'unary':
      if (expression.operator === '!') return negate(of(expression.operand), span);
      return compute([of(expression.operand)], span, (number) => -Number(number));
    case 'binary': {
      const { operator, left, right } = expression;
      return operate(operator, of(left), () => of(right), span, scope.language.wholeNumbers);
    }
    case 'conditional':
      return branchOf(expression, of, scope.assume);
    case 'for':
      return loop(expression, scope);
    case 'lambda':
      return failure('a lambda is not a value', span);
    case 'call':
      return call(expression.name, expression.args, span, scope);
    case 'native':
      return expression.evaluate(scope);
  }
}

/** A required input is reported where it is used, not where it is declared. */
function named(binding: Binding | undefined, name: string, span: Span): Binding {
  if (!binding) return unknown(`${name} is not declared`, span);
  return binding.kind === 'unknown' && binding.input ? unknownAt(binding, span) : binding;
}

function spreadItems(items: (Expression | Spread)[], scope: Scope): Value[] {
  return items.flatMap((item) => {
    if (item.kind !== 'spread') return [evaluate(item, scope)];
    const value = evaluate(item.value, scope);
    const stop = charge(value, scope);
    return stop ? [stop] : itemsOf(value);
  });
}

function spreadEntries(entries: (Property | Spread)[], scope: Scope): Entry[] {
  return entries.flatMap((entry) => {
    const key = entry.kind === 'property' && entry.deferred && evaluate(entry.key, scope);
    if (key && key.kind === 'string') {
      return [deferredEntry(key.value, key.span, scope.budget, () => evaluate(entry.value, scope))];
    }
    const value = evaluate(entry.value, scope);
    if (entry.kind === 'spread') return entriesOf(charge(value, scope) ?? value);
    return entriesFor(evaluate(entry.key, scope), scope.catching ? value : viable(value));
  });
}

/** Small values pass even when the budget is spent, so that what is written out is still checked. */
function charge(value: Value, { budget }: Scope): Value | undefined {
  const width = widthOf(value);
  const stop = spend(budget, width / 50, value.span);
  return width > 1000 ? stop : undefined;
}

function widthOf(value: Value): number {
  if (value.kind === 'object') return value.entries.length;
  return measure(value).size;
}

function access(expression: Access, scope: Scope): Binding {
  const { span, fromEnd } = expression;
  const target = resolve(expression.target, scope);
  const key = evaluate(expression.key, scope);
  if (target.kind === 'namespace' && 'value' in key) {
    const member = target.member(`${key.value}`, span);
    if (member) return named(member, '', span);
    if (!target.whole) return expression.safe ? scalar(null, span) : missing(`${key.value}`, span);
  }
  const from = assumed(valueOfBinding(target, expression.target.span), expression.target, scope);
  const lenient = expression.safe || (isNull(from) && followsSafeAccess(expression));
  const fallback = lenient ? (): Value => scalar(null, span) : undefined;
  const stop =
    key.kind === 'unknown' || key.fromInput === 'setting' ? charge(from, scope) : undefined;
  const { ignoresCase } = scope.language;
  return stop ?? memberOf(from, key, { span, fromEnd, fallback, ignoresCase });
}

/** The one object that a choice of objects is in this case. */
function assumed(value: Value, subject: Expression, { assume }: Scope): Value {
  const options = assume && value.kind === 'choice' ? viableOptions(value) : [];
  if (options.length < 2 || options.some(({ kind }) => kind !== 'object')) return value;
  const pick = assume?.(subject, options.length);
  return pick === undefined ? value : derived(options[pick], 'item');
}

function followsSafeAccess({ target }: Access): boolean {
  return target.kind === 'access' && (target.safe === true || followsSafeAccess(target));
}

function loop(expression: Loop, scope: Scope): Value {
  const { itemName, indexName, filter, key, body, span } = expression;
  const collection = evaluate(expression.collection, scope);
  if (collection.kind === 'unknown' && collection.failed) return collection;
  const items: Value[] = [];
  const entries: Entry[] = [];
  for (const turn of turnsOf(charge(collection, scope) ?? collection)) {
    const stop = spend(scope.budget, 1, span);
    if (stop) {
      items.push(stop);
      entries.push(...entriesOf(stop));
      break;
    }
    const names: [string, Value][] = [[itemName, turn.value]];
    const inner = withNames(scope, indexName ? [...names, [indexName, turn.key]] : names);
    const wanted = filter ? truthOf(evaluate(filter, inner)) : true;
    if (wanted === false) continue;
    const value = evaluate(body, inner);
    // The filter is there to guard against this turn.
    if (wanted === undefined && isDoomed(value)) continue;
    const held = wanted && turn.certain ? value : maybe(value);
    if (key) entries.push(...entriesFor(evaluate(key, inner), held));
    else items.push(value.kind === 'unknown' ? value : held);
  }
  const gathered = expression.grouped ? gather(entries) : merged(entries);
  return derived(key ? object(gathered, span) : list(items, span), collection.fromInput);
}

function gather(entries: Entry[]): Entry[] {
  return groupedByKey(entries).map((group) => {
    const values = group.map((entry) => entry.value);
    return { ...group[0], value: list(values, group[0].value.span) };
  });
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
  // Calls get as much again, for what is written out. That also ends a function that calls itself.
  if (scope.budget.steps <= 2 * LIMITS.evaluationSteps) return builtin(made);
  return spend(scope.budget, 0, span) as Value;
}
