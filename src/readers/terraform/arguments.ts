import { type Turn, turnsOf } from '../../evaluator/collections.js';
import { evaluate } from '../../evaluator/evaluate.js';
import type { Scope } from '../../evaluator/model.js';
import { withNames } from '../../evaluator/scope.js';
import { list, maybe, object, record } from '../../evaluator/values.js';
import { textOf } from '../../source/source.js';
import { LIMITS } from '../../values/limits.js';
import { type Entry, optionsOf, type Value } from '../../values/value.js';
import { affordable, supposedTurn } from './instances.js';
import { attributeOf, type Block, type Body } from './syntax/body.js';

/** The names of a body's attributes and nested blocks, each once. */
export function argumentNamesIn(body: Body): string[] {
  const names = [
    ...body.attributes().map(({ name }) => name),
    ...body.blockTypes(),
    ...body.blocks('dynamic', 1).flatMap(({ labels }) => labels),
  ];
  return [...new Set(names)].filter((name) => name !== 'dynamic');
}

/** An attribute, or the list of the nested blocks of that name, dynamic ones included. */
export function argumentOf(
  { body, span }: Block,
  name: string,
  scope: Scope,
  depth: number = 0,
): Value | undefined {
  const attribute = attributeOf(body, name);
  // JSON writes a block as it does an object, and a role's `permissions` are known to be blocks.
  const mayBeBlocks = (!attribute || name === 'permissions') && depth < LIMITS.nesting;
  const nested = mayBeBlocks ? nestedBlocks(body, name, scope, depth + 1) : undefined;
  if (nested) return list(nested, nested[0]?.span ?? span);
  return attribute && evaluate(attribute.expression(), scope);
}

function nestedBlocks(body: Body, type: string, scope: Scope, depth: number): Value[] | undefined {
  const plain = body.blocks(type, 0);
  const dynamic = body.blocks('dynamic', 1).filter(({ labels }) => labels[0] === type);
  if (plain.length + dynamic.length === 0) return undefined;
  return [
    ...plain.map((block) => objectOf(block, scope, depth)),
    ...dynamic.flatMap((block) => generated(block, scope, depth)),
  ];
}

/** An attribute that is given twice is there twice, so that both values are checked. */
function objectOf(block: Block, scope: Scope, depth: number): Value {
  const attributes = block.body.attributes().map(({ name, keySpan, expression }) => ({
    key: name,
    keySpan,
    value: evaluate(expression(), scope),
  }));
  const written = new Set(attributes.map(({ key }) => key));
  const blocks = argumentNamesIn(block.body).flatMap((key): Entry[] => {
    const value = written.has(key) ? undefined : argumentOf(block, key, scope, depth);
    return value ? [{ key, keySpan: value.span, value }] : [];
  });
  return object([...attributes, ...blocks], block.span);
}

function generated({ labels, body }: Block, scope: Scope, depth: number): Value[] {
  const each = attributeOf(body, 'for_each');
  const [content] = body.blocks('content', 0);
  if (!each || !content) return [];
  const iterator = attributeOf(body, 'iterator');
  const name = iterator ? textOf(iterator.span).replaceAll('"', '') : labels[0];
  const collection = evaluate(each.expression(), scope);
  const turns = affordable(turnsOf(collection), each, scope);
  const supposed = turns.length === 0 && optionsOf(collection).some((option) => option.fromInput);
  const blockFor = ({ key, value, certain }: Turn): Value => {
    const inner = withNames(scope, [[name, record({ key, value }, each.span)]]);
    const block = objectOf(content, inner, depth);
    return certain ? block : maybe(block);
  };
  if (!supposed) return turns.map(blockFor);
  // With the inputs as they stand there is no block, so only the patterns written in it count.
  const nothing = { kind: 'scalar' as const, value: null, span: each.span };
  const block = blockFor({ key: nothing, value: supposedTurn(each).value, certain: false });
  return /"[^"\n]*[/*]/.test(textOf(content.span)) ? [block] : [];
}
