import { type Builtin, type Call, pure } from '../../../evaluator/call.js';
import { undecided } from '../../../evaluator/data.js';
import { decode, encode } from '../../../evaluator/decode.js';
import { evaluate } from '../../../evaluator/evaluate.js';
import { measure } from '../../../evaluator/measure.js';
import type { Language } from '../../../evaluator/scope.js';
import {
  choice,
  derived,
  failure,
  mapOptions,
  scalar,
  text,
  unknown,
} from '../../../evaluator/values.js';
import { isNull, optionsOf, type Value } from '../../../values/value.js';
import { COLLECTIONS } from './collections.js';
import { fileFunctions } from './files.js';
import { STRINGS } from './strings.js';

/** The first argument that is not empty. */
function coalescing(isEmpty: (value: Value) => boolean): Builtin {
  return ({ args, span }) => {
    const last = args.findIndex((value) =>
      optionsOf(value).every((v) => v.kind !== 'unknown' && !isEmpty(v)),
    );
    const tried = last < 0 ? args : args.slice(0, last + 1);
    const found = tried.flatMap(optionsOf).filter((option) => !isEmpty(option));
    if (found.length === 0) return failure('all of its arguments are empty', span);
    return derived(choice(found, span), tried.find((value) => value.fromInput)?.fromInput);
  };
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
    for (const option of options) if (last || !fails(option)) found.push(option);
    const { mayFail } = measure(value);
    if (!mayFail && options.every(({ kind }) => kind !== 'unknown')) break;
    fromInput = measure(value).fromInput;
  }
  return found.length > 0 ? choice(found, span) : failure('try() lacks an argument', span);
}

function can({ arg, span }: Call): Value {
  return mapOptions(arg(0), (value) => {
    if (value.kind === 'unknown' && !value.failed) return undecided([value], span);
    return derived(scalar(!fails(value), span), value.fromInput);
  });
}

const itself: Builtin = ({ arg }) => arg(0);

function numeric(apply: (...numbers: number[]) => number): Builtin {
  return pure((...numbers) => (numbers.length > 1000 ? undefined : apply(...numbers.map(Number))));
}

const GENERAL: Record<string, Builtin> = {
  try: attempt,
  can,
  coalesce: coalescing((v) => isNull(v) || (v.kind === 'string' && v.value === '')),
  coalescelist: coalescing((v) => isNull(v) || (v.kind === 'list' && v.items.length === 0)),
  jsondecode: ({ arg, span }) => decode(arg(0), 'json', span),
  yamldecode: ({ arg, span }) => decode(arg(0), 'yaml', span),
  jsonencode: ({ arg, span }) => encode(arg(0), span),
  yamlencode: ({ arg, span }) => encode(arg(0), span),
  tostring: ({ arg, span }) =>
    mapOptions(arg(0), (value) => {
      if (value.kind === 'list' || value.kind === 'object') return failure('it is not text', span);
      if (value.kind !== 'scalar' || isNull(value)) return value;
      return derived(text(`${value.value}`, value.span), value.fromInput);
    }),
  tonumber: pure((value) => (value === null ? null : Number(value))),
  tobool: pure((value) => (/^(true|false)$/.test(`${value}`) ? `${value}` === 'true' : undefined)),
  sensitive: itself,
  nonsensitive: itself,
  // Paths stay relative to the root module, from which every file function resolves them.
  abspath: itself,
  min: numeric(Math.min),
  max: numeric(Math.max),
  abs: numeric(Math.abs),
  ceil: numeric(Math.ceil),
  floor: numeric(Math.floor),
};

/** Terraform's functions, as they behave in the root module in this folder. */
export function terraformLanguage(root: string): Language {
  const all = new Map(
    Object.entries({ ...GENERAL, ...COLLECTIONS, ...STRINGS, ...fileFunctions(root) }),
  );
  return { functionNamed: (name) => all.get(name.replace(/^core::/, '')) };
}
