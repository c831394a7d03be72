import {
  type Alias,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  type Node,
  parseAllDocuments,
  type Scalar,
  type YAMLError,
  type YAMLMap,
} from 'yaml';
import type { Source, Span } from '../source/source.js';
import { startOf } from '../source/source.js';
import { numeral } from '../wording/words.js';
import { LIMITS, LimitError, NESTS_TOO_DEEP } from './limits.js';
import { type Mask, optionalInBranch, unmaskedString } from './placeholders.js';
import { type Entry, isNull, type Parsed, type Value } from './value.js';
import { insertionsBefore, maskYaml } from './yaml-mask.js';

/** How one tool reads what the versions of YAML differ on. */
export interface YamlDialect {
  /** The value of a scalar without quotes, or undefined for what YAML 1.2 makes of it. */
  plain(written: string): string | number | boolean | null | undefined;
  /** Whether `<<` puts a map's entries in its place. Otherwise it is a key like any other. */
  merges: boolean;
}

interface State {
  dialect?: YamlDialect;
  source: Source;
  mask: Mask;
  anchors: Map<string, { value: Value; size: number }>;
  /** Values met so far, counting an alias as all that it stands for. */
  size: number;
  aliased: number;
  /** The insertions that no value has taken yet, last first. */
  insertions: Span[];
}

/** Every document of a YAML file, with aliases, merge keys and template placeholders. */
export function parseYaml(source: Source, dialect?: YamlDialect): Parsed {
  if (source.text.length > LIMITS.yamlCharacters) {
    const message = `it is longer than the limit of ${numeral(LIMITS.yamlCharacters)} characters`;
    return { values: [], error: { message, span: startOf(source), atLimit: true } };
  }
  const { mask, insertions } = maskYaml(source);
  const state: State = {
    dialect,
    source,
    mask,
    insertions,
    anchors: new Map(),
    size: 0,
    aliased: 0,
  };
  const parsed: Parsed = { values: [] };
  const fail = (message: string, start: number, end: number): void => {
    const last = source.text.length;
    const span = { source, start: Math.min(start, last), end: Math.min(end, last) };
    parsed.error ??= { message, span, atLimit: /the limit of|too deeply/.test(message) };
  };
  // The parser does not take a lone carriage return for a line end.
  const text = mask.text.replace(/\r(?!\n)/g, '\n');
  try {
    for (const document of parseAllDocuments(text, { uniqueKeys: false, prettyErrors: false })) {
      const [error] = document.errors;
      if (error) fail(causeOf(error), ...error.pos);
      state.anchors.clear();
      if (document.contents) parsed.values.push(convert(document.contents, 0, 0, state));
    }
  } catch (error) {
    if (error instanceof LimitError) fail(error.message, error.offset, error.offset + 1);
    else if (error instanceof RangeError) fail('it nests too deeply', 0, 1);
    else throw error;
  }
  return parsed;
}

function causeOf({ code, message }: YAMLError): string {
  if (code === 'RESOURCE_EXHAUSTION') return 'it nests too deeply';
  return message.replace(/^./, (first) => first.toLowerCase());
}

/** `start` is where the node's key or dash is, which also places a value that is left out. */
function convert(node: unknown, start: number, depth: number, state: State): Value {
  if (depth > LIMITS.nesting) {
    throw new LimitError(NESTS_TOO_DEEP, start);
  }
  if (isAlias(node)) return resolveAlias(node, state);
  const before = state.size++;
  let value: Value;
  if (isScalar(node)) {
    value = convertScalar(node, state);
  } else if (isMap(node)) {
    value = { kind: 'object', entries: entriesOf(node, depth, state), span: spanOf(node, state) };
  } else if (isSeq(node)) {
    const items = node.items.map((item) =>
      optionalInBranch(convert(item, start, depth + 1, state), start, state.mask),
    );
    const span = spanOf(node, state);
    const inserted = node.flow ? [] : insertionsBefore(span.end, state);
    value = { kind: 'list', items: items.concat(inserted), span };
  } else {
    return { kind: 'scalar', value: null, span: { source: state.source, start, end: start } };
  }
  if (node.anchor) state.anchors.set(node.anchor, { value, size: state.size - before });
  return value;
}

function resolveAlias(node: Alias, state: State): Value {
  const span = spanOf(node, state);
  const anchor = state.anchors.get(node.source);
  if (!anchor) {
    const message = 'a leading * starts an alias, and no anchor has this name; put it in quotes';
    throw new LimitError(message, span.start);
  }
  state.size += anchor.size;
  state.aliased += anchor.size;
  if (state.aliased <= LIMITS.aliasValues) return anchor.value;
  const message = `its aliases stand for more than the limit of ${numeral(LIMITS.aliasValues)} values`;
  throw new LimitError(message, span.start);
}

function convertScalar(node: Scalar, state: State): Value {
  const span = spanOf(node, state);
  const { tag } = node;
  const own = node.type === 'PLAIN' && !tag ? state.dialect?.plain(node.source ?? '') : undefined;
  const value = own === undefined ? node.value : own;
  if (tag?.startsWith('!') && !/^!(unsafe)?$/.test(tag)) {
    return { kind: 'unknown', reason: `the tag ${tag} is filled in later`, span };
  }
  if (value === null || typeof value === 'number' || typeof value === 'boolean') {
    return { kind: 'scalar', value, span };
  }
  const text = String(value);
  if (node.type?.startsWith('QUOTE') && span.end - span.start >= 2) {
    span.start++;
    span.end--;
  } else if (node.type?.startsWith('BLOCK')) {
    const at = state.mask.text.slice(span.start, span.end).indexOf(text.trim());
    if (at > 0) [span.start, span.end] = [span.start + at, span.start + at + text.trim().length];
  }
  return unmaskedString(text, span, state.mask);
}

function entriesOf(node: YAMLMap, depth: number, state: State): Entry[] {
  const { start } = spanOf(node, state);
  const own: Entry[] = [];
  const merged: Entry[] = [];
  const last = (node.items.at(-1)?.key as Node | undefined)?.range?.[0];
  for (const pair of node.items) {
    const name = convert(pair.key, start, depth + 1, state);
    const key = 'value' in name ? String(name.value) : '';
    for (const gap of insertionsBefore(name.span.start, state)) {
      own.push({ key: '', keySpan: gap.span, value: gap, unknownKey: gap });
    }
    let value = convert(pair.value, name.span.start, depth + 1, state);
    const inserted = insertionsBefore(endOf(pair.value, name.span), state);
    if (isNull(value)) value = inserted.shift() ?? value;
    for (const gap of inserted)
      own.push({ key: '', keySpan: gap.span, value: gap, unknownKey: gap });
    if (key !== '<<' || state.dialect?.merges === false) {
      own.push({
        key,
        keySpan: name.span,
        value: optionalInBranch(value, start, state.mask, last),
      });
      continue;
    }
    const into = state.dialect ? own : merged;
    if (state.dialect && value.kind === 'list') {
      const gap: Value = { kind: 'unknown', reason: 'it merges a list of maps', span: value.span };
      own.push({ key: '', keySpan: gap.span, value: gap, unknownKey: gap });
    }
    for (const base of value.kind === 'list' ? value.items : [value]) {
      if (base.kind === 'object') for (const entry of base.entries) into.push(entry);
    }
  }
  // A map's own keys win over merged ones, and earlier merges over later.
  const taken = new Set(own.map((entry) => entry.key));
  return own.concat(merged.filter(({ key }) => !taken.has(key) && taken.add(key)));
}

function spanOf(node: Node, { source }: State): Span {
  const [start, end] = node.range ?? [0, 0];
  return { source, start, end };
}

/** Where a value ends as written, which for one that is left out is after its key's colon. */
function endOf(node: unknown, key: Span): number {
  return Math.max((node as Node | null)?.range?.[1] ?? 0, key.end + 1);
}
