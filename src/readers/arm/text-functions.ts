import { posix } from 'node:path';
import { type Builtin, type Call, ofStrings, pure } from '../../evaluator/call.js';
import { distribute } from '../../evaluator/data.js';
import { decode, encode, fileText, type Syntax } from '../../evaluator/decode.js';
import { join, split, trim } from '../../evaluator/primitives.js';
import { interpolate, replaced, sliceOf } from '../../evaluator/strings.js';
import { choice, failure, list, unknown } from '../../evaluator/values.js';
import { LIMITS } from '../../values/limits.js';
import { optionsOf, type Value } from '../../values/value.js';
import { selectPath } from './json-path.js';

const fromBase64 = ofStrings((text) => Buffer.from(text, 'base64').toString());

/** By lower-case name. */
export const TEXT_FUNCTIONS: Record<string, Builtin> = {
  base64: ofStrings((text) => Buffer.from(text).toString('base64')),
  base64tojson: (call) => decode(fromBase64(call), 'json', call.span),
  base64tostring: fromBase64,
  bool: pure((value) => !/^(false|0)$/i.test(`${value}`)),
  endswith: ofStrings((text, end) => text.toLowerCase().endsWith(end.toLowerCase())),
  format,
  int: pure((value) => Math.trunc(Number(value))),
  join: (call) => join(call.arg(0), call.arg(1), call.span),
  json: (call) => decode(call.arg(0), 'json', call.span),
  loadjsoncontent: (call) => load(call, 'json'),
  loadtextcontent: loadText,
  loadyamlcontent: (call) => load(call, 'yaml'),
  padleft: ofStrings((text, width, filling = ' ') =>
    Number(width) > LIMITS.valueSize ? undefined : text.padStart(Number(width), filling),
  ),
  readenvironmentvariable: ({ args, span }) =>
    choice([...args.slice(1), unknown('it comes from an environment variable', span)], span),
  replace: (call) => replaced(call.arg(0), call.arg(1), call.arg(2), call.span),
  split: (call) => split(call.arg(0), call.arg(1), call.span),
  startswith: ofStrings((text, start) => text.toLowerCase().startsWith(start.toLowerCase())),
  string: (call) => stringOf(call.arg(0), call),
  substring: ofStrings((text, start = '0', count = `${text.length}`) =>
    text.slice(Number(start), Number(start) + Number(count)),
  ),
  tolower: ofStrings((text) => text.toLowerCase()),
  toupper: ofStrings((text) => text.toUpperCase()),
  trim: (call) => trim(call.arg(0), call.span),
};

function stringOf(value: Value, { span }: Call): Value {
  const structured = optionsOf(value).some(({ kind }) => kind === 'list' || kind === 'object');
  return structured ? encode(value, span) : interpolate([value], span);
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
        parts.push(stringOf(filling, call));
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
