import type { Source } from '../../source/source.js';
import { parseJson, parseMasked } from '../../values/json.js';
import type { Parsed } from '../../values/value.js';

const STRING_OR_COMMENT = /"[^"\\]*(?:\\.[^"\\]*)*"|\/\/[^\r\n]*|\/\*.*?(?:\*\/|$)/gs;

/** JSON as Azure Resource Manager reads it: a string may also run over several lines. */
export function parseArmJson(source: Source): Parsed {
  const plain = parseJson(source);
  if (!plain.error) return plain;
  const text = source.text.replace(STRING_OR_COMMENT, (found) =>
    found[0] === '"' ? found.replace(/[\r\n\t]/g, ' ') : found,
  );
  const joined = parseMasked(source, { text, branches: [] });
  if (!joined.error) return joined;
  // A string that lacks its closing quote is the first error, unless it is an expression.
  return source.text.startsWith('"[', plain.error.span.start) ? joined : plain;
}
