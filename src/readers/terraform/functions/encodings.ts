import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { ofStrings } from '../../../evaluator/call.js';
import { raising } from '../../../evaluator/catching.js';
import { distribute } from '../../../evaluator/data.js';
import { decode, encode, type Syntax } from '../../../evaluator/decode.js';
import type { Builtin, Call } from '../../../evaluator/model.js';
import { spend } from '../../../evaluator/scope.js';
import { sliceOf } from '../../../evaluator/strings.js';
import { derived, failure, list, mapOptions, object, unknown } from '../../../evaluator/values.js';
import type { Span } from '../../../source/source.js';
import { optionsOf, type StringValue, type Value } from '../../../values/value.js';
import { parseYaml, type YamlDialect } from '../../../values/yaml.js';
import { listing, signed } from './signatures.js';
import { untyped } from './types.js';

const DATE = /^\d{4}-\d\d?-\d\d?$/;

/** Terraform has the booleans and the dates of YAML 1.1. */
const DIALECT: YamlDialect = {
  merges: true,
  plain(written) {
    if (/^(y|Y|yes|Yes|YES|on|On|ON)$/.test(written)) return true;
    if (/^(n|N|no|No|NO|off|Off|OFF)$/.test(written)) return false;
    return DATE.test(written) ? `${written.replace(/\b\d\b/g, '0$&')}T00:00:00Z` : undefined;
  },
};
const YAML: Syntax = (source) => parseYaml(source, DIALECT);

/** We drop a file's byte-order mark. Terraform keeps it as the first character. */
function markOf({ value, span }: StringValue): string {
  return span.source.encoding.bom && value === span.source.text ? '\ufeff' : '';
}

function isStrictJson(string: StringValue): boolean {
  try {
    JSON.parse(markOf(string) + string.value);
    return true;
  } catch {
    return false;
  }
}

function decoded({ arg, span }: Call, syntax: Syntax): Value {
  const value = decode(arg(0), syntax, span);
  return optionsOf(arg(0)).some((v) => 'encoded' in v || 'pieces' in v) ? untyped(value) : value;
}

/** Our parser takes comments and trailing commas, on which Terraform's fails. */
function jsondecode(call: Call): Value {
  const strictly = (v: Value): Value =>
    v.kind === 'string' && !isStrictJson(v)
      ? derived(failure('it is not valid JSON', call.span), v.fromInput)
      : v;
  return raising(
    () => [mapOptions(call.arg(0), strictly)],
    call.scope,
    () => decoded(call, 'json'),
  );
}

export function toJson(value: Value, span: Span): Value {
  const json = encode(value, span, 'sorted');
  if (json.kind !== 'string') return json;
  const escaped = (mark: string): string =>
    `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return { ...json, value: json.value.replace(/[<>&\u2028\u2029]/g, escaped) };
}

const CELL = /(?:"([^"]*(?:""[^"]*)*)"|([^",\n]*?))(,|\r?\n|\r?$)/y;

/** The cells of each line that is not empty. Undefined if a quote is out of place. */
function rowsOf(csv: StringValue): StringValue[][] | undefined {
  const rows: StringValue[][] = [];
  let row: StringValue[] = [];
  for (let at = 0; at < csv.value.length || row.length > 0; at = CELL.lastIndex) {
    CELL.lastIndex = at;
    const [, quoted, bare, end] = CELL.exec(csv.value) ?? [];
    if (end === undefined) return undefined;
    if (bare === '' && end !== ',' && row.length === 0) continue;
    const start = at + Number(quoted !== undefined);
    const cell = sliceOf(csv, start, start + (quoted ?? bare).length);
    row.push({ ...cell, value: cell.value.replaceAll('""', '"').replaceAll('\r\n', '\n') });
    if (end === ',') continue;
    rows.push(row);
    row = [];
  }
  return rows;
}

function csvdecode({ arg, span, scope }: Call): Value {
  return distribute([arg(0)], span, ([csv]) => {
    if (csv.kind !== 'string') return failure('it is not text', span);
    const stop = spend(scope.budget, csv.value.length / 10, span);
    if (stop) return stop;
    const [header, ...rows] = rowsOf(csv) ?? [];
    const keys = header?.map(({ value }, i) => (i === 0 ? markOf(csv) : '') + value);
    if (
      !keys ||
      new Set(keys).size < keys.length ||
      rows.some((row) => row.length !== keys.length)
    ) {
      return failure('it is not valid CSV', span);
    }
    const records = rows.map((row) =>
      object(
        row.map((value, i) => ({ key: keys[i], keySpan: header[i].span, value })),
        { ...row[0].span, end: Math.max(row[0].span.end, row[row.length - 1].span.end) },
      ),
    );
    return derived(list(records, span), csv.fromInput);
  });
}

function fromBase64(encoded: string): string | undefined {
  const joined = encoded.replace(/[\r\n]/g, '');
  const bytes = Buffer.from(joined, 'base64');
  const valid = joined.length % 4 === 0 && /^[A-Za-z\d+/]*={0,2}$/.test(joined) && isUtf8(bytes);
  return valid ? bytes.toString() : undefined;
}

const NAMESPACES = new Map(
  Object.entries({ dns: 0, url: 1, oid: 2, x500: 4 }).map(([name, digit]) => [
    name,
    `6ba7b81${digit}-9dad-11d1-80b4-00c04fd430c8`,
  ]),
);

/** Modules key their roles and assignments by these, and a known key finds just one. */
function uuidv5(namespace: string, name: string): string | undefined {
  const digits = (NAMESPACES.get(namespace) ?? namespace).replace(/^urn:uuid:|[-{}]/gi, '');
  if (!/^[\da-f]{32}$/i.test(digits)) return undefined;
  const hash = createHash('sha1').update(digits, 'hex').update(name).digest();
  hash[6] = (hash[6] & 0x0f) | 0x50;
  hash[8] = (hash[8] & 0x3f) | 0x80;
  return hash.toString('hex', 0, 16).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

export const ENCODINGS: Record<string, Builtin> = {
  jsondecode: signed(['string'], jsondecode),
  yamldecode: signed(['string'], (call) => decoded(call, YAML)),
  csvdecode: signed(['string'], listing(csvdecode)),
  jsonencode: signed(['any'], ({ arg, span }) => toJson(arg(0), span)),
  yamlencode: signed(['any'], ({ arg, span }) => ({
    ...unknown('the text that yamlencode() gives is not worked out', span),
    encoded: arg(0),
  })),
  uuidv5: signed(['string', 'string'], ofStrings(uuidv5)),
  base64decode: signed(['string'], ofStrings(fromBase64)),
  base64encode: signed(
    ['string'],
    ofStrings((whole) => Buffer.from(whole).toString('base64')),
  ),
};
