import { once } from '../../../caching/cached.js';
import { pure } from '../../../evaluator/call.js';
import { isExact, itemsOf } from '../../../evaluator/collections.js';
import { numberOf, undecided } from '../../../evaluator/data.js';
import { evaluate } from '../../../evaluator/evaluate.js';
import { isDoomed, measure } from '../../../evaluator/measure.js';
import type { Builtin, Call, Language, Scope } from '../../../evaluator/model.js';
import {
  choice,
  derived,
  failure,
  isFailure,
  mapOptions,
  scalar,
  unknown,
} from '../../../evaluator/values.js';
import type { Span } from '../../../source/source.js';
import { isBlank, optionsOf, type UnknownValue, type Value } from '../../../values/value.js';
import { AZAPI_FUNCTIONS } from './azapi.js';
import { COLLECTIONS } from './collections.js';
import { ENCODINGS } from './encodings.js';
import { fileFunctions } from './files.js';
import { signed } from './signatures.js';
import { STRINGS } from './strings.js';
import { orMismatch, sameType, toPrimitive, unified } from './types.js';

/** Every resource has an id, which is never empty. */
function isIdOfResource({ refersTo }: UnknownValue): boolean {
  if (!refersTo || refersTo.resource.kind === 'unseen-module') return false;
  return /^(object_|principal_)?id$/.test(refersTo.path.join('.'));
}

/** The first argument that is not empty, and the next wherever one may be. */
function firstFilled(
  args: Value[],
  span: Span,
  isEmpty: (value: Value) => boolean,
  mayBeEmpty: (value: Value) => boolean = isEmpty,
): Value {
  const last = args.findIndex((value) =>
    optionsOf(value).every((v) => (v.kind === 'unknown' ? isIdOfResource(v) : !mayBeEmpty(v))),
  );
  const tried = last < 0 ? args : args.slice(0, last + 1);
  const found = tried.flatMap(optionsOf).filter((option) => !isEmpty(option));
  const none = failure('all of its arguments are empty', span);
  return derived(
    choice(last < 0 ? [...found, none] : found, span),
    ...tried.map((value) => value.fromInput),
  );
}

function coalescelist({ args, span }: Call): Value {
  const isEmpty = (value: Value): boolean => itemsOf(value).length === 0;
  const mayBeEmpty = (value: Value): boolean => !itemsOf(value).some((item) => isExact([item]));
  return firstFilled(args, span, isEmpty, mayBeEmpty);
}

/** Outside `try`, values with no type in common are left as they are. */
function ofOneType(values: Value[], scope: Scope): Value[] {
  return unified(values) ?? (scope.catching ? values.map(orMismatch) : values);
}

function fails(value: Value): boolean {
  return measure(value).failure !== undefined;
}

/** The first argument that does not fail, and the next wherever one may. */
function attempt({ expressions, scope, span }: Call): Value {
  const found: Value[] = [];
  let fromInput: Value['fromInput'];
  for (const [index, expression] of expressions.entries()) {
    if (expression.kind === 'spread') return unknown('its arguments are spread', span);
    const value = derived(evaluate(expression, { ...scope, catching: true }), fromInput);
    const options = optionsOf(value);
    const last = index === expressions.length - 1;
    // An error left inside a value was made elsewhere, as in a local, where `try` does not see it.
    for (const option of options)
      if (last || !(isFailure(option) || isDoomed(option))) found.push(option);
    const { mayFail } = measure(value);
    if (!mayFail && options.every((v) => v.kind !== 'unknown' || isIdOfResource(v))) break;
    fromInput = measure(value).fromInput;
  }
  return found.length > 0 ? choice(found, span) : failure('try() lacks an argument', span);
}

function can({ expressions: [expression], scope, span }: Call): Value {
  if (expression?.kind === 'spread' || !expression) return failure('can() lacks an argument', span);
  return mapOptions(evaluate(expression, { ...scope, catching: true }), (value) => {
    if (value.kind === 'unknown' && !value.failed) return undecided([value], span);
    return derived(scalar(!fails(value), span), value.fromInput, measure(value).failure?.fromInput);
  });
}

const itself: Builtin = signed(['any'], ({ arg }) => arg(0));

function numeric(apply: (...numbers: number[]) => number): Builtin {
  return pure((...numbers) => (numbers.length > 1000 ? undefined : apply(...numbers.map(Number))));
}

const GENERAL: Record<string, Builtin> = {
  try: attempt,
  can,
  coalesce: signed(['any*'], ({ args, span, scope }) =>
    firstFilled(ofOneType(args, scope), span, isBlank),
  ),
  coalescelist: signed(['sequence*'], coalescelist),
  tostring: signed(['string?'], ({ arg }) => arg(0)),
  tonumber: signed(['number?'], ({ arg }) => arg(0)),
  tobool: signed(['any'], ({ arg }) => toPrimitive(arg(0), 'bool')),
  sensitive: itself,
  nonsensitive: itself,
  // Paths stay relative to the root module, from which every file function resolves them.
  abspath: itself,
  min: signed(['number', 'number*'], numeric(Math.min)),
  max: signed(['number', 'number*'], numeric(Math.max)),
  abs: signed(['number'], numeric(Math.abs)),
  ceil: signed(['number'], numeric(Math.ceil)),
  floor: signed(['number'], numeric(Math.floor)),
};

const ANYWHERE = new Map(
  Object.entries({ ...GENERAL, ...COLLECTIONS, ...STRINGS, ...ENCODINGS, ...AZAPI_FUNCTIONS }),
);

/** Terraform's functions, as they behave in the root module in this folder. */
export function terraformLanguage(root: string): Language {
  const ofFiles = once(() => new Map(Object.entries(fileFunctions(root))));
  return {
    functionNamed(written) {
      const name = written.replace(/^core::/, '');
      return ANYWHERE.get(name) ?? ofFiles().get(name);
    },
    operands(left, right) {
      const [a, b] = [numberOf(left), numberOf(right)];
      return a === undefined || b === undefined ? undefined : [a, b];
    },
    sameType,
    unified: ofOneType,
  };
}
