import { type Builtin, type Call, pure } from '../../expression/call.js';
import { undecided } from '../../expression/data.js';
import { decode, encode } from '../../expression/decode.js';
import { measure } from '../../expression/measure.js';
import { firstPresent } from '../../expression/operators.js';
import type { Language } from '../../expression/scope.js';
import { derived, failure, mapOptions, scalar, text } from '../../expression/values.js';
import { isNull, type Value } from '../../value.js';
import { COLLECTIONS } from './collections.js';
import { fileFunctions } from './files.js';
import { STRINGS } from './strings.js';

/** The first argument that is not lacking. */
function firstOf(lacks: (value: Value) => boolean, orFails: boolean): Builtin {
  return ({ arg, expressions, span }: Call) => {
    const from = (index: number): Value => {
      if (index < expressions.length - 1)
        return firstPresent(arg(index), () => from(index + 1), lacks, span);
      return orFails && lacks(arg(index))
        ? failure('all of its arguments are empty', span)
        : arg(index);
    };
    return from(0);
  };
}

function fails(value: Value): boolean {
  return measure(value).failure !== undefined;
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
  try: firstOf(fails, false),
  can,
  coalesce: firstOf((v) => isNull(v) || (v.kind === 'string' && v.value === ''), true),
  coalescelist: firstOf((v) => isNull(v) || (v.kind === 'list' && v.items.length === 0), true),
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
