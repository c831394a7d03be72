import type { Source, Span } from '../source/source.js';
import type { StringValue, Value } from './value.js';

// Terraform and shell, Jinja and Helm, Azure Pipelines and its token replacers.
const DELIMITED =
  /\$?\{\{[^\n]{0,400}?\}\}|\{%[^\n]{0,400}?%\}|[$%]\{(?:[^{}\n]|\{[^{}\n]*\}){1,400}\}|\$\([^\n)]{1,200}\)|#\{[^\n}]{1,200}\}#?/;
const INFORMAL = /<[\w .-]{1,80}>|__[A-Za-z]\w{0,80}__|%\w{1,80}%|^\$[A-Za-z_]|^\[.*\]$/s;
const COMMENT = /\{\{-? ?\/\*[\s\S]{0,2000}?\*\/ ?-?\}\}|\{#[\s\S]{0,2000}?#\}/;
const SYNTAX = new RegExp(`(${COMMENT.source})|${DELIMITED.source}`, 'g');
/** Template syntax that stands for no text: what opens, continues or closes a branch, or assigns. */
const DIRECTIVE =
  /^(?:\{\{|\{%|%\{)[-~+]?\s*(?:(if|range|with|for|define|macro)|(end\w*)|(else|elif)|set|raw|\$\w+\s*:?=)(?!\w)/;

/** Whether something fills this text in before Azure sees it. */
export function hasPlaceholder(text: string): boolean {
  return /[${<%[]|__/.test(text) && (DELIMITED.test(text) || INFORMAL.test(text));
}

/** A file's text with its template syntax hidden from the parser, and every offset kept. */
export interface Mask {
  text: string;
  /** The stretches between an `if`, an `else` or a loop and its end. They nest. */
  branches: Branch[];
}

type Branch = [start: number, end: number];

/** `standIn` gives text of the placeholder's length that parses as part of a string there. */
export function maskPlaceholders(
  text: string,
  standIn: (length: number, offset: number) => string,
): Mask {
  const branches: Branch[] = [];
  const open: number[] = [];
  const masked = text.replace(SYNTAX, (placeholder: string, comment: string, offset: number) => {
    if (comment) return comment.replace(/[^\r\n]/g, ' ');
    const directive = DIRECTIVE.exec(placeholder);
    if (!directive) return standIn(placeholder.length, offset);
    const [, opens, closes, continues] = directive;
    if (closes || continues) branches.push([open.pop() ?? offset, offset]);
    if (opens || continues) open.push(offset);
    return ' '.repeat(placeholder.length);
  });
  return { text: masked, branches };
}

/** A parsed string, with whatever the mask hid put back. */
export function unmaskedString(value: string, span: Span, mask: Mask): StringValue {
  const { source, start, end } = span;
  // A stand-in may have brought its own quotes, which lie on the placeholder's ends.
  const bare = mask.text[start - 1] === '"' && source.text[start - 1] !== '"';
  const whole = bare ? { source, start: start - 1, end: end + 1 } : span;
  const written = source.text.slice(whole.start, whole.end);
  const hidden = written !== mask.text.slice(whole.start, whole.end);
  return { kind: 'string', value: hidden ? written : value, span: whole };
}

/**
 * A value in a branch that does not hold all of its parent may be left out when the template
 * runs. `parentLast` is a place at the parent's last child, for a parent with no closing mark.
 */
export function optionalInBranch(
  value: Value,
  parentStart: number,
  mask: Mask,
  parentLast: number = 0,
): Value {
  const { span } = value;
  const branch = mask.branches.length > 0 ? innermostAt(span.start, mask.branches) : undefined;
  if (!branch || (branch[0] <= parentStart && parentLast <= branch[1])) return value;
  const absent: Value = { kind: 'scalar', value: null, absent: true, span };
  return { kind: 'choice', options: [value, absent], span };
}

/** From each offset on, the innermost branch. */
type Stretch = [from: number, branch: Branch | undefined];
const stretchesOf = new WeakMap<Branch[], Stretch[]>();

function innermostAt(offset: number, branches: Branch[]): Branch | undefined {
  const stretches = stretchesOf.get(branches) ?? toStretches(branches);
  stretchesOf.set(branches, stretches);
  let [low, high] = [0, stretches.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (stretches[middle][0] <= offset) low = middle;
    else high = middle - 1;
  }
  return stretches[low][1];
}

function toStretches(branches: Branch[]): Stretch[] {
  const stretches: Stretch[] = [[0, undefined]];
  const open: Branch[] = [];
  const closeUpTo = (offset: number): void => {
    while (open.length > 0 && open[open.length - 1][1] <= offset) {
      stretches.push([(open.pop() as Branch)[1], open.at(-1)]);
    }
  };
  for (const branch of branches.toSorted((a, b) => a[0] - b[0])) {
    closeUpTo(branch[0]);
    open.push(branch);
    stretches.push([branch[0], branch]);
  }
  closeUpTo(Infinity);
  return stretches;
}

export function noMask(source: Source): Mask {
  return { text: source.text, branches: [] };
}
