import { occurrences } from '../collections/grouped.js';
import { hasPlaceholder } from '../values/placeholders.js';
import {
  field,
  type ObjectValue,
  textOfPieces,
  type Value,
  viableOptions,
} from '../values/value.js';
import {
  type Block,
  LISTS,
  type ListName,
  type Pattern,
  patternKey,
  type Unresolved,
} from './role.js';

const FOLDED_LISTS = LISTS.map((list) => list.toLowerCase());
export const PLACEHOLDER = 'a placeholder is filled in later';
const UNKNOWN_PART = `\${…}`;

export function hasList(object: ObjectValue): boolean {
  return FOLDED_LISTS.some((list) => field(object, list));
}

interface Holder {
  object: ObjectValue;
  conditional: boolean;
}

/** The objects under a `permissions` key. What cannot be known of them goes to `unresolved`. */
export function holdersIn(
  value: Value | undefined,
  unresolved: Unresolved[],
  conditional: boolean = false,
): Holder[] {
  const options = viableOptions(value);
  const varies = conditional || options.length > 1;
  return options.flatMap((option) => {
    if (option.kind === 'object') return [{ object: option, conditional: varies }];
    if (option.kind === 'list')
      return option.items.flatMap((v) => holdersIn(v, unresolved, varies));
    const gap = gapAt(option);
    if (gap) unresolved.push(gap);
    return [];
  });
}

/** The keys of an object that cannot be known, any of which may be a list. */
export function unknownKeysOf({ entries }: ObjectValue): Unresolved[] {
  if (!entries.some(({ unknownKey }) => unknownKey)) return [];
  return entries.flatMap(({ unknownKey }) => (unknownKey && gapAt(unknownKey)) || []);
}

/** The lists of one block. What cannot be known of them goes to `unresolved`. */
export function readBlock(object: ObjectValue, unresolved: Unresolved[]): Block {
  const block: Block = { actions: [], notActions: [], dataActions: [], notDataActions: [] };
  for (let i = 0; i < LISTS.length; i++) {
    const value = field(object, FOLDED_LISTS[i]);
    if (value) block[LISTS[i]] = patternsIn(value, LISTS[i], unresolved);
  }
  for (const gap of unknownKeysOf(object)) unresolved.push(gap);
  const condition = conditionIn(field(object, 'condition'));
  return condition ? { ...block, condition } : block;
}

/** Only a condition that is surely there may soften a finding, and of several only the weakest. */
function conditionIn(value: Value | undefined): string | undefined {
  const texts = [...new Set(viableOptions(value).map((option) => knownText(option).trim()))];
  if (!texts.every(Boolean)) return undefined;
  return texts.length > 1 ? texts.map((text) => `(${text})`).join(' OR ') : texts[0];
}

/** A string, with a placeholder for each part that cannot be known. */
function knownText(value: Value): string {
  if (value.kind === 'string') return value.value;
  const pieces = (value.kind === 'unknown' && value.pieces) || [];
  return textOfPieces(pieces, UNKNOWN_PART);
}

function patternsIn(
  value: Value,
  list: ListName,
  unresolved: Unresolved[],
  patterns: Pattern[] = [],
): Pattern[] {
  const gap = gapAt(value);
  const first = patterns.length;
  if (gap) unresolved.push({ ...gap, list });
  else if (value.kind === 'string') patterns.push({ text: value.value, span: value.span });
  else if (value.kind === 'list') {
    for (const item of value.items) patternsIn(item, list, unresolved, patterns);
  } else if (value.kind === 'choice') {
    const options = viableOptions(value).map((option) => patternsIn(option, list, unresolved));
    for (const pattern of eitherOf(options)) patterns.push(pattern);
  }
  if (value.fromInput) for (const pattern of patterns.slice(first)) pattern.fromInput = true;
  return patterns;
}

/** Every option's patterns. One that each option spells out is certain, and counts once. */
function eitherOf(options: Pattern[][]): Pattern[] {
  const certain = options.map((patterns) => patterns.filter(({ conditional }) => !conditional));
  const counts = occurrences(certain.map((own) => own.map(({ text }) => text.toLowerCase())));
  const seen = new Set<string>();
  return options.flatMap((patterns, index) =>
    patterns.flatMap((pattern) => {
      const key = patternKey(pattern);
      if (seen.has(key)) return [];
      seen.add(key);
      const always = index === 0 && counts.get(pattern.text.toLowerCase()) === options.length;
      return [always ? pattern : { ...pattern, conditional: true }];
    }),
  );
}

function gapAt(value: Value): Unresolved | undefined {
  const { span } = value;
  if (value.kind === 'unknown') return { span, reason: value.reason, input: value.input };
  const placeholder = value.kind === 'string' && hasPlaceholder(value.value);
  return placeholder ? { span, reason: PLACEHOLDER } : undefined;
}
