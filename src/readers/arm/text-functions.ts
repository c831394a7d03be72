import { posix } from 'node:path';
import { ofStrings, pure } from '../../evaluator/call.js';
import { distribute } from '../../evaluator/data.js';
import { decode, encode, type Syntax } from '../../evaluator/decode.js';
import { fileText } from '../../evaluator/file-text.js';
import type { Builtin, Call } from '../../evaluator/model.js';
import { join, mapItems, split, trim } from '../../evaluator/primitives.js';
import { interpolate, lowerCase, replaced, sliceOf, upperCase } from '../../evaluator/strings.js';
import {
  choice,
  derived,
  failure,
  list,
  mapOptions,
  text,
  unknown,
} from '../../evaluator/values.js';
import { LIMITS } from '../../values/limits.js';
import { optionsOf, type Value } from '../../values/value.js';
import { parseYaml, type YamlDialect } from '../../values/yaml.js';
import { selectPath } from './json-path.js';

const fromBase64 = ofStrings((text) => Buffer.from(text, 'base64').toString());

/** As Bicep loads it. */
const DIALECT: YamlDialect = {
  merges: false,
  plain(written) {
    if (/^[-+]?\d[\d_]*$/.test(written)) return Number(written.replaceAll('_', ''));
    return written === '' ? '' : undefined;
  },
};
const YAML: Syntax = (source) => parseYaml(source, DIALECT);

/** By lower-case name. */
export const TEXT_FUNCTIONS: Record<string, Builtin> = {
  base64: ofStrings((text) => Buffer.from(text).toString('base64')),
  base64tojson: (call) => decode(fromBase64(call), 'json', call.span),
  base64tostring: fromBase64,
  bool: pure((value) => !/^(false|0)$/i.test(`${value}`)),
  endswith: ofStrings((text, end) => text.toLowerCase().endsWith(end.toLowerCase())),
  format,
  int: pure((value) => Math.trunc(Number(value))),
  join: (call) =>
    join(
      mapOptions(call.arg(0), (items) =>
        items.kind === 'list' ? mapItems(items, items.span, inText) : items,
      ),
      call.arg(1),
      call.span,
    ),
  json: (call) => decode(call.arg(0), 'json', call.span),
  loadjsoncontent: (call) => load(call, 'json'),
  loadtextcontent: loadText,
  loadyamlcontent: (call) => load(call, YAML),
  padleft: ofStrings((text, width, filling = ' ') =>
    Number(width) > LIMITS.valueSize ? undefined : text.padStart(Number(width), filling),
  ),
  readenvironmentvariable: ({ args, span }) =>
    choice([...args.slice(1), unknown('it comes from an environment variable', span)], span),
  replace: (call) => replaced(call.arg(0), call.arg(1), call.arg(2), call.span),
  split: (call) =>
    mapOptions(call.arg(1), (by) =>
      by.kind === 'string' && by.value === ''
        ? list([call.arg(0)], call.span)
        : split(call.arg(0), by, call.span),
    ),
  startswith: ofStrings((text, start) => text.toLowerCase().startsWith(start.toLowerCase())),
  string: (call) => stringOf(call.arg(0), call),
  substring: ofStrings((text, start = '0', count = `${text.length}`) =>
    text.slice(Number(start), Number(start) + Number(count)),
  ),
  tolower: ofStrings(lowerCase),
  toupper: ofStrings(upperCase),
  trim: (call) => trim(call.arg(0), call.span),
};

/** .NET writes `True` and `False`, and nothing for null. A null parameter waits for its value. */
export function inText(value: Value): Value {
  return mapOptions(value, (option) => {
    if (option.kind !== 'scalar' || typeof option.value === 'number') return option;
    if (option.value === null) return option.fromInput ? option : text('', option.span);
    return derived(text(option.value ? 'True' : 'False', option.span), option.fromInput);
  });
}

function stringOf(value: Value, { span }: Call): Value {
  return isStructured(value)
    ? encode(value, span, 'as written')
    : interpolate([inText(value)], span);
}

function isStructured(value: Value): boolean {
  return optionsOf(value).some(({ kind }) => kind === 'list' || kind === 'object');
}

function format(call: Call): Value {
  const fillings = call.args.slice(1);
  return distribute([call.arg(0)], call.span, ([pattern]) => {
    if (pattern.kind !== 'string') return failure('its format is not text', call.span);
    const parts: Value[] = [];
    let at = 0;
    for (const found of pattern.value.matchAll(/\{\{|\}\}|\{(\d+)([,:][^{}]*)?\}/g)) {
      const [written, index, style] = found;
      parts.push(sliceOf(pattern, at, found.index + (index ? 0 : 1)));
      if (style) parts.push(unknown(`the format ${written} is not worked out`, pattern.span));
      else if (index) {
        const filling = fillings[Number(index)] ?? failure('format() lacks an argument', call.span);
        // A list or object is written with single quotes, which `json()` reads back.
        const gap = unknown('it formats a list or an object', call.span);
        parts.push(isStructured(filling) ? { ...gap, encoded: filling } : inText(filling));
      }
      at = found.index + written.length;
    }
    return interpolate([...parts, sliceOf(pattern, at, pattern.value.length)], pattern.span);
  });
}

function loadText(call: Call): Value {
  return fileText(call.arg(0), posix.dirname(call.span.source.path), call.span, call.scope);
}

function load(call: Call, syntax: Syntax): Value {
  const { span } = call;
  const content = decode(loadText(call), syntax, span);
  if (call.expressions.length < 2) return content;
  return distribute([content, call.arg(1)], span, ([root, path]) => {
    if (path.kind !== 'string') return failure('its JSONPath is not text', span);
    const found = selectPath(root, path.value);
    if (!found) return unknown(`the JSONPath ${path.value} is not worked out`, span);
    if (found.length === 0) return failure(`the JSONPath ${path.value} finds nothing`, span);
    return found.length === 1 ? found[0] : list(found, span);
  });
}
