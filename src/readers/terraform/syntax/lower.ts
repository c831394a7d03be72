import type { Node } from 'web-tree-sitter';
import { constant, literal } from '../../../evaluator/expression.js';
import type { Expression, Operator, Property, Spread } from '../../../evaluator/model.js';
import { spanWithin } from '../../../evaluator/places.js';
import { unknown } from '../../../evaluator/values.js';
import type { Span } from '../../../source/source.js';
import { LIMITS, NESTS_TOO_DEEP } from '../../../values/limits.js';
import type { StringValue } from '../../../values/value.js';
import { WHOLE_NAME } from './names.js';
import { lowerTemplate } from './template.js';
import { childrenOf, childrenOfType, parseTree, spanOf, type Text, textOfNode } from './tree.js';

/** The function that a splat applies to its operand. No HCL function can have this name. */
export const SPLAT = '[*]';

const LONG_LOOP = 250;
const PLAIN_NAME = /\$\{([A-Za-z_]\w*)\}/;

type Lower = (node: Node) => Expression;

/** An expression node in the shared model. */
export function lower(root: Node, text: Text): Expression {
  if (root.hasError) return constant(unknown('it is not valid HCL', spanOf(root, text)));
  let depth = 0;
  const inner: Lower = (node) => {
    if (depth > LIMITS.nesting) return tooDeep(spanOf(node, text));
    depth++;
    const expression = lowerNode(node, text, inner);
    depth--;
    return expression;
  };
  return inner(root);
}

function tooDeep(span: Span): Expression {
  return constant(unknown(NESTS_TOO_DEEP, span));
}

/** A string whose text is a template: a template file, or a string in the JSON syntax. */
export function parseTemplate(string: StringValue): Expression {
  if (!/[$%]\{/.test(string.value)) return constant(string);
  const plain = withPlainNames(string);
  if (plain) return plain;
  const [head, tail] = ['a = <<END_OF_THE_TEMPLATE\n', '\nEND_OF_THE_TEMPLATE\n'];
  const text: Text = {
    text: head + string.value + tail,
    place: (start, end) => spanWithin(string, start - head.length, end - head.length),
  };
  const root = parseTree(text.text);
  const heredoc = root?.descendantsOfType('heredoc_template')[0];
  const end = head.length + string.value.length;
  if (!heredoc || root.hasError || heredoc.endIndex < end) {
    return constant(unknown('it is not a valid template', string.span));
  }
  return lowerTemplate(heredoc, text, (node) => lower(node, text), [head.length, end]);
}

/** Most template files only fill in names, and the parser is slow on long text. */
function withPlainNames(string: StringValue): Expression | undefined {
  const stretches = string.value.split(PLAIN_NAME);
  const isPlain = (each: string, i: number): boolean =>
    i % 2 === 1 ? !/^(true|false|null)$/.test(each) : !/[$%]\{|\$$/.test(each);
  if (!stretches.every(isPlain)) return undefined;
  let at = 0;
  const parts = stretches.flatMap((each, i): Expression[] => {
    const isName = i % 2 === 1;
    const start = isName ? at + 2 : at;
    const span = spanWithin(string, start, start + each.length);
    at += each.length + (isName ? 3 : 0);
    if (isName) return [{ kind: 'name', name: each, span }];
    return each ? [literal(each, span)] : [];
  });
  // An interpolation with nothing at all around it keeps its type.
  return parts.length === 1 ? parts[0] : { kind: 'template', parts, span: string.span };
}

function lowerNode(node: Node, text: Text, inner: Lower): Expression {
  const span = spanOf(node, text);
  switch (node.type) {
    case 'string_lit':
    case 'quoted_template':
    case 'heredoc_template':
      return lowerTemplate(node, text, inner);
    case 'numeric_lit':
      return numberAt(Number(textOfNode(node, text)), span);
    case 'bool_lit':
      return literal(textOfNode(node, text) === 'true', span);
    case 'null_lit':
      return literal(null, span);
    case 'variable_expr':
      return { kind: 'name', name: textOfNode(node, text), span };
    case 'tuple':
      return { kind: 'list', items: childrenOfType(node, 'expression').map(inner), span };
    case 'object': {
      const entries = childrenOfType(node, 'object_elem').map((e) => propertyOf(e, text, inner));
      return { kind: 'object', entries, span };
    }
    case 'function_call':
      return callOf(node, text, inner);
    case 'for_tuple_expr':
    case 'for_object_expr':
      return loopOf(node, text, inner);
    case 'conditional':
      return conditionalOf(node, text, inner);
    case 'unary_operation': {
      const [sign, ...term] = childrenOf(node);
      return {
        kind: 'unary',
        operator: sign.type as '!' | '-',
        operand: termOf(term, text, inner),
        span,
      };
    }
    case 'binary_operation': {
      const parts = childrenOf(node);
      const at = parts.findIndex((part) => !part.isNamed && !/^[()]$/.test(part.type));
      const [left, right] = [parts.slice(0, at), parts.slice(at + 1)].map((term) =>
        termOf(term, text, inner),
      );
      return { kind: 'binary', operator: parts[at].type as Operator, left, right, span };
    }
    default:
      return termOf(childrenOf(node), text, inner);
  }
}

function numberAt(number: number, span: Span): Expression {
  const exact = Math.abs(number) <= Number.MAX_SAFE_INTEGER;
  return exact ? literal(number, span) : constant(unknown('it is not worked out exactly', span));
}

/** A value followed by attributes, indexes and splats, which the grammar gives side by side. */
function termOf(parts: Node[], text: Text, inner: Lower): Expression {
  const [first, ...steps] = parts.filter((part) => part.isNamed);
  const splats = steps.filter(({ type }) => type === 'splat').length;
  if (splats > LIMITS.nesting) return tooDeep(spanOf(first, text));
  return withSteps(inner(first), steps, parts[0].startIndex, text, inner);
}

function withSteps(
  value: Expression,
  steps: Node[],
  start: number,
  text: Text,
  inner: Lower,
): Expression {
  let target = value;
  for (const [index, step] of steps.entries()) {
    const span = text.place(start, step.endIndex);
    if (step.type === 'splat') {
      const [splat] = childrenOf(step);
      const rest = [...childrenOf(splat).slice(1), ...steps.slice(index + 1)];
      // `a.*.b[0]` indexes the result, and `a[*].b[0]` each item.
      const stop = splat.type === 'attr_splat' ? rest.findIndex((s) => s.type !== 'get_attr') : -1;
      const [each, after] = stop < 0 ? [rest, []] : [rest.slice(0, stop), rest.slice(stop)];
      const body = withSteps({ kind: 'name', name: SPLAT, span }, each, start, text, inner);
      const collection: Expression = { kind: 'call', name: SPLAT, args: [target], span };
      return withSteps(
        { kind: 'for', collection, itemName: SPLAT, body, splat: true, span },
        after,
        start,
        text,
        inner,
      );
    }
    target = { kind: 'access', target, key: keyOf(step, text, inner), span };
  }
  return target;
}

function keyOf(step: Node, text: Text, inner: Lower): Expression {
  const last = childrenOf(step).at(-1) as Node;
  if (last.type === 'new_index') return inner(childrenOfType(last, 'expression')[0]);
  const written = textOfNode(last, text);
  return literal(
    last.type === 'legacy_index' ? Number(written.slice(1)) : written,
    spanOf(last, text),
  );
}

function propertyOf(node: Node, text: Text, inner: Lower): Property {
  const [key, value] = childrenOfType(node, 'expression');
  const written = textOfNode(key, text);
  const bare = WHOLE_NAME.test(written);
  return {
    kind: 'property',
    key: bare ? literal(written, spanOf(key, text)) : inner(key),
    value: inner(value),
    deferred: mayBeCostly(textOfNode(value, text)),
  };
}

/** A local or a module may lead anywhere, and a long loop is seldom what a role is read for. */
function mayBeCostly(written: string): boolean {
  const isLongLoop = written.length > LONG_LOOP && /\bfor\s/.test(written);
  return isLongLoop || /^local\.[\w-]+$|\bmodule\./.test(written);
}

function callOf(node: Node, text: Text, inner: Lower): Expression {
  const parts = childrenOfType(node, 'function_arguments').flatMap(childrenOf);
  const args: (Expression | Spread)[] = parts.filter((p) => p.type === 'expression').map(inner);
  if (parts.at(-1)?.type === 'ellipsis')
    args.push({ kind: 'spread', value: args.pop() as Expression });
  return { kind: 'call', name: textOfNode(node.children[0], text), args, span: spanOf(node, text) };
}

function loopOf(node: Node, text: Text, inner: Lower): Expression {
  const [intro] = childrenOfType(node, 'for_intro');
  const names = childrenOfType(intro, 'identifier').map((name) => textOfNode(name, text));
  const results = childrenOfType(node, 'expression').map(inner);
  const [filter] = childrenOfType(node, 'for_cond').flatMap((c) => childrenOfType(c, 'expression'));
  return {
    kind: 'for',
    collection: inner(childrenOfType(intro, 'expression')[0]),
    itemName: names[names.length - 1],
    indexName: names.length > 1 ? names[0] : undefined,
    filter: filter && inner(filter),
    key: results.length > 1 ? results[0] : undefined,
    body: results[results.length - 1],
    grouped: childrenOfType(node, 'ellipsis').length > 0,
    span: spanOf(node, text),
  };
}

/** The grammar groups `a ? b : c ? d : e` to the left, and HCL to the right. */
function conditionalOf(node: Node, text: Text, inner: Lower): Expression {
  let [condition, whenTrue, last] = childrenOfType(node, 'expression');
  let whenFalse = inner(last);
  for (;;) {
    const [earlier] = childrenOfType(condition, 'conditional');
    const before = earlier && childrenOfType(earlier, 'expression');
    const test = before ? before[2] : condition;
    const span: Span = text.place(test.startIndex, node.endIndex);
    whenFalse = {
      kind: 'conditional',
      condition: inner(test),
      whenTrue: inner(whenTrue),
      whenFalse,
      span,
    };
    if (!before) return whenFalse;
    [condition, whenTrue] = before;
  }
}
