import { printParseErrorCode, visit } from 'jsonc-parser';
import { once } from '../caching/cached.js';
import type { Source, Span } from '../source/source.js';
import { numeral } from '../wording/words.js';
import { LIMITS, LimitError, NESTS_TOO_DEEP } from './limits.js';
import {
  type Mask,
  maskPlaceholders,
  noMask,
  optionalInBranch,
  unmaskedString,
} from './placeholders.js';
import type { Entry, ListValue, ObjectValue, Parsed, Value } from './value.js';

const CAUSES: Record<string, string> = {
  InvalidSymbol: 'this is not a JSON value; strings need double quotes',
  InvalidNumberFormat: 'this is not a valid number',
  PropertyNameExpected: 'a key in double quotes is expected here',
  ValueExpected: 'a value is expected here',
  ColonExpected: 'a colon is missing before this',
  CommaExpected: 'a comma is missing before this',
  CloseBraceExpected: 'a closing } is missing',
  CloseBracketExpected: 'a closing ] is missing',
  EndOfFileExpected: 'text follows the end of the document',
  UnexpectedEndOfComment: 'this comment is never closed',
  UnexpectedEndOfString: 'this string has no closing quote',
  InvalidUnicode: 'this string has a broken \\u escape',
  InvalidEscapeCharacter: 'this string has a backslash that escapes nothing',
  InvalidCharacter: 'this string has a control character',
};

/** JSON with comments, trailing commas and template placeholders. */
export function parseJson(source: Source): Parsed {
  const plain = parseMasked(source, noMask(source));
  if (!plain.error || plain.error.atLimit) return plain;
  const templated = parseMasked(source, maskJson(source.text));
  const further = (templated.error?.span.start ?? Infinity) > plain.error.span.start;
  return further ? templated : plain;
}

/** A placeholder outside a string stands in as a string of its own. */
function maskJson(text: string): Mask {
  let at = 0;
  let quoted = false;
  return maskPlaceholders(text, (length, offset) => {
    for (; at < offset; at++) {
      if (text[at] === '"') quoted = !quoted;
      else if (text[at] === '\n') quoted = false;
      else if (text[at] === '\\') at++;
    }
    at = offset + length;
    return quoted ? '_'.repeat(length) : `"${'_'.repeat(length - 2)}"`;
  });
}

/**
 * For a large document of which little is read. An object or a list under one of the `bulk` keys
 * is checked for errors, and parsed when it is asked for.
 */
export function parseJsonLazily(source: Source, bulk: RegExp): Parsed {
  return parseMasked(source, noMask(source), { bulk, start: 0, end: source.text.length });
}

/** The stretch of a text to parse, and the keys in it whose values wait. */
interface Part {
  bulk: RegExp;
  start: number;
  end: number;
}

function waitingEntry(key: string, keySpan: Span, span: Span, bulk: RegExp): Entry {
  const { source, start } = span;
  const parsed = once((): Value => {
    const { values, error } = parseMasked(source, noMask(source), { bulk, start, end: span.end });
    return error ? { kind: 'unknown', reason: error.message, span } : values[0];
  });
  return {
    key,
    keySpan,
    get value() {
      return parsed();
    },
  };
}

/** Parses the mask's text, which has the source's offsets. */
export function parseMasked(source: Source, mask: Mask, part?: Part): Parsed {
  const base = part?.start ?? 0;
  const span = (start: number, end: number): Span => ({
    source,
    start: base + start,
    end: base + end,
  });
  const { values, open, setKey, add, begin, end } = treeBuilder(mask, span(0, 0), part);
  const parsed: Parsed = { values };
  try {
    visit(
      part ? mask.text.slice(part.start, part.end) : mask.text,
      {
        onObjectBegin: (at) => begin({ kind: 'object', entries: [], span: span(at, at + 1) }),
        onArrayBegin: (at) => begin({ kind: 'list', items: [], span: span(at, at + 1) }),
        onObjectEnd: end,
        onArrayEnd: end,
        onObjectProperty: (name, at, length) =>
          setKey(name, span(at + 1, at + Math.max(1, length - 1))),
        onLiteralValue: (value, at, length) =>
          add(
            typeof value === 'string'
              ? unmaskedString(value, span(at + 1, at + Math.max(1, length - 1)), mask)
              : { kind: 'scalar', value, span: span(at, at + length) },
          ),
        onError: (code, at, length) => {
          const message = CAUSES[printParseErrorCode(code)] ?? 'this is not valid JSON';
          // The library counts one past the end for a comment that is never closed.
          parsed.error ??= { message, span: span(at, Math.min(at + length, mask.text.length)) };
        },
      },
      { allowTrailingComma: true, allowEmptyContent: true },
    );
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    parsed.error = {
      message: error.message,
      span: { source, start: error.offset, end: error.offset + 1 },
      atLimit: true,
    };
    // What is still open was cut short.
    for (const value of open) value.span.end = source.text.length;
  }
  return parsed;
}

interface TreeBuilder {
  /** The documents at the top. */
  values: Value[];
  /** The lists and objects that have begun and not ended. */
  open: (ListValue | ObjectValue)[];
  setKey(name: string, span: Span): void;
  add(value: Value): void;
  begin(value: ListValue | ObjectValue): void;
  end(offset: number, length: number): void;
}

/** Puts values together as the parser meets them. `start` is where its offsets count from. */
function treeBuilder(mask: Mask, start: Span, part?: Part): TreeBuilder {
  const values: Value[] = [];
  const open: TreeBuilder['open'] = [];
  /** How many lists and objects are open around the value that waits, if we are in one. */
  let waitsBelow = Infinity;
  let count = 0;
  let [key, keySpan] = ['', start];
  const setKey = (name: string, span: Span): void => {
    key = name;
    keySpan = span;
  };

  const add = (value: Value): void => {
    if (open.length > waitsBelow) return;
    if (++count > LIMITS.jsonValues) {
      const message = `it has more than the limit of ${numeral(LIMITS.jsonValues)} values`;
      throw new LimitError(message, value.span.start);
    }
    const parent = open.at(-1);
    if (!parent) return void values.push(value);
    const child = optionalInBranch(value, parent.span.start, mask);
    if (parent.kind === 'list') parent.items.push(child);
    else parent.entries.push({ key, keySpan, value: child });
  };
  const begin = (value: ListValue | ObjectValue): void => {
    const parent = open.at(-1);
    if (open.length < waitsBelow && parent?.kind === 'object' && part?.bulk.test(key)) {
      parent.entries.push(waitingEntry(key, keySpan, value.span, part.bulk));
      waitsBelow = open.length;
    } else add(value);
    if (open.push(value) <= LIMITS.nesting) return;
    throw new LimitError(NESTS_TOO_DEEP, value.span.start);
  };
  const end = (offset: number, length: number): void => {
    const value = open.pop();
    if (value) value.span.end = start.start + offset + length;
    if (open.length === waitsBelow) waitsBelow = Infinity;
  };
  return { values, open, setKey, add, begin, end };
}
