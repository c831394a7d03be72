import type { Node } from 'web-tree-sitter';
import { constant, type Expression, literal } from '../../../evaluator/expression.js';
import { unknown } from '../../../evaluator/values.js';
import { LIMITS } from '../../../values/limits.js';
import { childrenOf, childrenOfType, spanOf, type Text, textOfNode } from './tree.js';

type Range = [start: number, end: number];

interface Template {
  text: Text;
  inner(node: Node): Expression;
  /** Directives around the one at hand. */
  depth?: number;
  /** Turns what is written into what it means. `start` is its offset. */
  cook(written: string, start: number): string;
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
    return sequenceOf(parts, within, { text, inner, cook: unescaped }, true);
  }
  const [opening, closing] = childrenOfType(node, 'heredoc_identifier');
  const start = text.text.indexOf('\n', opening.endIndex) + 1;
  const end = Math.max(start, text.text.lastIndexOf('\n', closing.endIndex - 1) + 1);
  const flush = textOfNode(node.children[0], text) === '<<-';
  const cook = flush ? unindenter(text.text, [start, end]) : unmarked;
  return sequenceOf(childrenOf(node), range ?? [start, end], { text, inner, cook }, true);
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

function unindenter(text: string, [start, end]: Range): Template['cook'] {
  const lines = text
    .slice(start, end)
    .split('\n')
    .filter((line) => line.trim());
  const indent = lines.reduce((least, line) => Math.min(least, line.search(/\S/)), 1000);
  const margin = new RegExp(`\n[ \t]{0,${indent}}`, 'g');
  return (written, at) => unmarked((text[at - 1] + written).replace(margin, '\n').slice(1));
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
    let written = text.slice(from, to);
    if (text.slice(to + 1, to + 3) === '{~') written = written.trimEnd();
    const lead =
      text.slice(from - 2, from) === '~}' ? written.length - written.trimStart().length : 0;
    if (written.length === lead) return;
    const span = template.text.place(from + lead, from + written.length);
    parts.push(literal(template.cook(written.slice(lead), from + lead), span));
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
  // A lone interpolation keeps its type.
  return parts.length === 1 && (whole || marks.length === 0)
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
