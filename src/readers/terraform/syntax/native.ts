import type { Node } from 'web-tree-sitter';
import { once } from '../../../caching/cached.js';
import type { Unreadable } from '../../../roles/role.js';
import type { Source, Span } from '../../../source/source.js';
import { firstLineOf } from '../../../source/source.js';
import { LIMITS } from '../../../values/limits.js';
import { numeral } from '../../../wording/words.js';
import type { Attribute, Block, Body, File } from './body.js';
import { lower } from './lower.js';
import {
  childrenOfType,
  errorIn,
  isFull,
  parseTree,
  spanOf,
  type Text,
  textOfNode,
  withLineFeeds,
} from './tree.js';

/** A file in Terraform's own syntax. What parses around an error is kept. */
export function parseNative(source: Source): File {
  const text: Text = {
    text: withLineFeeds(source.text),
    place: (start, end) => ({ source, start, end }),
  };
  const root = parseTree(source.text);
  const rest = (start: number): Span => text.place(start, source.text.length);
  if (!root) {
    const limits = isFull()
      ? `${numeral(LIMITS.hclBytes / 2 ** 20)} MiB for all Terraform files; check fewer at a time`
      : `${numeral(LIMITS.hclCharacters)} characters or ${LIMITS.hclMilliseconds / 1000} seconds`;
    const error = { span: text.place(0, 0), message: `parsing it passes the limit of ${limits}` };
    return { ...bodyOf(() => [], text), broken: [{ stretch: rest(0), error }] };
  }
  const parts = partsOf(root);
  const errorAt = (node: Node): Unreadable => ({
    span: firstLineOf(spanOf(errorIn(node) ?? node, text)),
    message: 'this is not valid HCL',
  });
  // Where the parser gave up, its loose tokens follow the blocks that it had finished.
  const loose = root.isError && parts.find(({ type }) => !/^(block|attribute|comment)$/.test(type));
  const broken = parts
    .filter((part) => part.hasError)
    .map((node) => ({ stretch: spanOf(node, text), error: errorAt(node) }));
  if (loose) broken.push({ stretch: rest(loose.startIndex), error: errorAt(loose) });
  return { ...bodyOf(() => parts, text), broken };
}

function partsOf(node: Node): Node[] {
  return node.children.flatMap((child) => (child.type === 'body' ? child.children : [child]));
}

function bodyOf(parts: () => Node[], text: Text): Body {
  const blocks = once(() =>
    parts()
      .filter((part) => part.type === 'block')
      .map((node) => blockOf(node, text)),
  );
  return {
    attributes: once(() =>
      parts()
        .filter((part) => part.type === 'attribute')
        .map((node) => attributeOf(node, text)),
    ),
    blocks: (type) => blocks().filter((block) => block.type === type),
    blockTypes: () => blocks().map((block) => block.type),
  };
}

function blockOf(node: Node, text: Text): Block & { type: string } {
  const [type, ...labels] = node.children
    .filter((child) => child.type === 'identifier' || child.type === 'string_lit')
    .map((child) => textOfNode(child, text).replace(/^"|"$/g, ''));
  const body = bodyOf(
    once(() => partsOf(node)),
    text,
  );
  return { type, labels, span: spanOf(node, text), body, broken: node.hasError };
}

function attributeOf(node: Node, text: Text): Attribute {
  const name = node.children[0];
  const value = node.hasError ? node : childrenOfType(node, 'expression')[0];
  const expression = once(() => lower(value, text));
  const span = spanOf(value, text);
  return {
    name: textOfNode(name, text),
    keySpan: spanOf(name, text),
    span,
    expression,
    constraint: expression,
  };
}
