import type { Node } from 'web-tree-sitter';
import { constant, literal } from '../../../evaluator/expression.js';
import type { Expression } from '../../../evaluator/model.js';
import { unknown } from '../../../evaluator/values.js';
import { LIMITS } from '../../../values/limits.js';
import { keptLines, type Range } from './margins.js';
import { childrenOf, childrenOfType, spanOf, type Text, textOfNode } from './tree.js';

interface Template {
  text: Text;
  inner(node: Node): Expression;
  /** Directives around the one at hand. */
  depth?: number;
  /** The text between two marks, without the white space that the template drops. */
  literalAt(range: Range): Expression | undefined;
}

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

/** A quoted string or a heredoc. `range` is its text, if not all that lies between its marks. */
export function lowerTemplate(
  node: Node,
  text: Text,
  inner: Template['inner'],
  range?: Range,
): Expression {
  if (node.type !== 'heredoc_template') {
    const parts = node.type === 'string_lit' ? [] : childrenOf(node);
    const within: Range = [node.children[0].endIndex, node.endIndex - 1];
    const literalAt = (gap: Range): Expression | undefined => quotedText(gap, text);
    return sequenceOf(parts, within, { text, inner, literalAt }, true);
  }
  const [opening, closing] = childrenOfType(node, 'heredoc_identifier');
  const start = text.text.indexOf('\n', opening.endIndex) + 1;
  const end = Math.max(start, text.text.lastIndexOf('\n', closing.endIndex - 1) + 1);
  const flush = textOfNode(node.children[0], text) === '<<-';
  const within = range ?? [start, end];
  const kept = keptLines(gapsIn(node, within, text.text), text.text, flush);
  const literalAt = ([from]: Range): Expression | undefined => {
    const lines = kept.get(from) ?? [];
    if (lines.length === 0) return undefined;
    const written = lines.map((line) => text.text.slice(...line)).join('');
    return literal(unmarked(written), text.place(lines[0][0], lines[lines.length - 1][1]));
  };
  return sequenceOf(childrenOf(node), within, { text, inner, literalAt }, true);
}

/** The stretches between all of a template's marks, those inside its directives too. */
function gapsIn(template: Node, [start, end]: Range, text: string): Range[] {
  const gaps: Range[] = [];
  let at = start;
  const waiting = childrenOf(template).reverse();
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    if (/^template_(directive|for|if)$/.test(node.type)) {
      for (const child of childrenOf(node).reverse()) waiting.push(child);
    } else if (/^template_(?!literal)/.test(node.type)) {
      gaps.push([at, markStart(node, text)]);
      at = node.endIndex;
    }
  }
  return [...gaps, [at, end]];
}

function quotedText([from, to]: Range, { text, place }: Text): Expression | undefined {
  const written = text.slice(from, to);
  const [before, after] = [
    text.slice(from - 2, from) === '~}',
    text.slice(to + 1, to + 3) === '{~',
  ];
  const trimmed = (whole: string): string => {
    const rest = before ? whole.trimStart() : whole;
    return after ? rest.trimEnd() : rest;
  };
  const value = trimmed(unescaped(written));
  const start = from + (before ? written.length - written.trimStart().length : 0);
  return value ? literal(value, place(start, start + trimmed(written).length)) : undefined;
}

function unmarked(written: string): string {
  return written.replace(/\$\$\{|%%\{/g, (mark) => mark.slice(1));
}

function unescaped(written: string): string {
  return unmarked(written).replace(
    /\\(u[\da-fA-F]{4}|U00[01][\da-fA-F]{5}|.)/g,
    (_, code: string) =>
      code.length === 1
        ? (ESCAPES[code] ?? code)
        : String.fromCodePoint(Math.min(Number.parseInt(code.slice(1), 16), 0x10ffff)),
  );
}

/** The grammar leaves white space out of its literals, so text is taken from between the marks. */
function sequenceOf(
  nodes: Node[],
  [start, end]: Range,
  template: Template,
  whole: boolean = false,
): Expression {
  const { text } = template.text;
  const parts: Expression[] = [];
  const addText = (from: number, to: number): void => {
    const part = template.literalAt([from, to]);
    if (part) parts.push(part);
  };
  let at = start;
  const marks = nodes.filter(({ type }) => /^template_(interpolation|directive)$/.test(type));
  for (const mark of marks) {
    addText(at, markStart(mark, text));
    if (mark.type === 'template_directive') parts.push(directiveOf(childrenOf(mark)[0], template));
    else parts.push(...childrenOfType(mark, 'expression').map(template.inner));
    at = mark.endIndex;
  }
  addText(at, end);
  const span = template.text.place(start, end);
  if (parts.length === 0) return literal('', span);
  // An interpolation with nothing at all around it keeps its type.
  const lone = whole && marks.length === 1 && markStart(marks[0], text) === start && at === end;
  return parts.length === 1 && (lone || marks.length === 0)
    ? parts[0]
    : { kind: 'template', parts, span };
}

/** A token of the grammar may take in the white space before it. */
function markStart(mark: Node, text: string): number {
  let start = mark.startIndex;
  while (/\s/.test(text[start])) start++;
  return start;
}

function directiveOf(node: Node, outer: Template): Expression {
  const { text, inner, depth = 0 } = outer;
  if (depth > LIMITS.nesting / 10) {
    return constant(
      unknown(
        `its directives nest deeper than the limit of ${LIMITS.nesting / 10}`,
        spanOf(node, text),
      ),
    );
  }
  const template = { ...outer, depth: depth + 1 };
  const parts = childrenOf(node);
  const between = (from: number, to: number): Expression =>
    sequenceOf(
      parts.slice(from + 1, to),
      [parts[from].endIndex, markStart(parts[to], text.text)],
      template,
    );
  const subject = inner(childrenOfType(parts[0], 'expression')[0]);
  const span = spanOf(node, text);
  const last = parts.length - 1;
  if (node.type === 'template_if') {
    const middle = parts.findIndex((part) => part.type === 'template_else_intro');
    const whenTrue = between(0, middle < 0 ? last : middle);
    const whenFalse = middle < 0 ? literal('', span) : between(middle, last);
    return { kind: 'conditional', condition: subject, whenTrue, whenFalse, span };
  }
  const names = childrenOfType(parts[0], 'identifier').map((name) => textOfNode(name, text));
  const indexName = names.length > 1 ? names[0] : undefined;
  const itemName = names[names.length - 1];
  const turns: Expression = {
    kind: 'for',
    collection: subject,
    itemName,
    indexName,
    body: between(0, last),
    span,
  };
  return { kind: 'call', name: 'join', args: [literal('', span), turns], span };
}
