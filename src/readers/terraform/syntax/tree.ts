import type { Node } from 'web-tree-sitter';
import type { Span } from '../../../source/source.js';
import { LIMITS } from '../../../values/limits.js';
import { loadRuntime, type Runtime } from './grammar.js';

/** The text that was parsed, and where each stretch of it was written. */
export interface Text {
  text: string;
  place(start: number, end: number): Span;
}

let runtime: Runtime;

/** Must come before the first `parseTree`: WebAssembly loads asynchronously, and readers do not wait. */
export async function prepareParser(): Promise<void> {
  // Trees of earlier readings may not be freed yet, and must leave room for this one.
  if (!runtime || runtime.peakBytes() > LIMITS.hclBytes / 4) runtime = await loadRuntime();
}

/** Running out of memory would end the whole run, so parsing stops while one more file still fits. */
export function isFull(): boolean {
  return runtime.peakBytes() > LIMITS.hclBytes;
}

/**
 * Undefined past the limits of length, time and memory. Nodes are lowered only when they are
 * needed, so the tree lives as long as any of them, and the garbage collector frees it.
 */
export function parseTree(text: string): Node | undefined {
  if (text.length > LIMITS.hclCharacters || isFull()) return undefined;
  const { parser } = runtime;
  const deadline = Date.now() + LIMITS.hclMilliseconds;
  const options = { progressCallback: (): boolean => Date.now() > deadline };
  // The grammar misreads `$$${`. Literals are taken from the text as it was.
  const eased = withLineFeeds(text).replace(/\$\$\{|%%\{/g, '___');
  const tree = parser.parse(eased, null, options);
  if (!tree) parser.reset();
  return tree?.rootNode;
}

/** The grammar does not take a lone carriage return for a line end. */
export function withLineFeeds(text: string): string {
  return text.replace(/\r(?!\n)/g, '\n');
}

export function childrenOf(node: Node): Node[] {
  return node.children.filter((child) => child.type !== 'comment');
}

export function childrenOfType(node: Node, type: string): Node[] {
  return node.children.filter((child) => child.type === type);
}

export function spanOf(node: Node, { place }: Text): Span {
  return place(node.startIndex, node.endIndex);
}

export function textOfNode(node: Node, { text }: Text): string {
  return text.slice(node.startIndex, node.endIndex);
}

/** The first place in a node that could not be parsed. */
export function errorIn(node: Node): Node | undefined {
  let at: Node | undefined;
  for (let next: Node | undefined = node; next?.hasError; ) {
    at = next;
    next = at.children.find((child) => child.hasError);
  }
  return at;
}
