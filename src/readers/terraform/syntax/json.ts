import { once } from '../../../caching/cached.js';
import { constant } from '../../../evaluator/expression.js';
import type { Expression } from '../../../evaluator/model.js';
import { text } from '../../../evaluator/values.js';
import type { Source } from '../../../source/source.js';
import { wholeOf } from '../../../source/source.js';
import { parseJson } from '../../../values/json.js';
import type { Entry, ObjectValue, Value } from '../../../values/value.js';
import type { Block, Body, File } from './body.js';
import { parseTemplate } from './lower.js';

/** A `.tf.json` file, whose strings are templates, or a `.tfvars.json` file, whose are not. */
export function parseJsonSyntax(source: Source, templates: boolean): File {
  const { values, error } = parseJson(source);
  const stretch = wholeOf(source);
  const entries = error ? [] : values.flatMap(objectsIn).flatMap((object) => object.entries);
  return { ...bodyOf(entries, templates), broken: error ? [{ stretch, error }] : [] };
}

function objectsIn(value: Value): ObjectValue[] {
  if (value.kind === 'list') return value.items.flatMap(objectsIn);
  return value.kind === 'object' ? [value] : [];
}

function bodyOf(all: Entry[], templates: boolean): Body {
  const entries = all.filter(({ key }) => key !== '//');
  const found = new Map<string, Block[]>();
  return {
    attributes: once(() =>
      entries.map(({ key, keySpan, value }) => ({
        name: key,
        keySpan,
        span: value.span,
        expression: once(() => (templates ? expressionOf(value) : constant(value))),
        constraint: once(() =>
          expressionOf(value.kind === 'string' ? text(`\${${value.value}}`, value.span) : value),
        ),
      })),
    ),
    blocks(type, labels) {
      const named = (): Entry[] => entries.filter(({ key }) => key === type);
      const blocks = found.get(type) ?? named().flatMap(({ value }) => blocksIn(value, [], labels));
      found.set(type, blocks);
      return blocks;
    },
    blockTypes: () => entries.map(({ key }) => key).filter((key) => key === 'dynamic'),
  };
}

function blocksIn(value: Value, labels: string[], wanted: number): Block[] {
  return objectsIn(value).flatMap(({ entries, span }) =>
    labels.length === wanted
      ? [{ labels, span, body: bodyOf(entries, true) }]
      : entries.flatMap((entry) => blocksIn(entry.value, [...labels, entry.key], wanted)),
  );
}

function expressionOf(value: Value): Expression {
  const { span } = value;
  if (value.kind === 'string') return parseTemplate(value);
  if (value.kind === 'list') return { kind: 'list', items: value.items.map(expressionOf), span };
  if (value.kind !== 'object') return constant(value);
  const entries = value.entries.map((entry) => ({
    kind: 'property' as const,
    key: parseTemplate(text(entry.key, entry.keySpan)),
    value: expressionOf(entry.value),
  }));
  return { kind: 'object', entries, span };
}
