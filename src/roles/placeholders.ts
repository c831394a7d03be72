import type { Source, Span } from '../text/source.js';
import type { StringValue, Value } from './value.js';

// Terraform and shell, Jinja and Helm, Azure Pipelines and its token replacers.
const DELIMITED =
  /\$?\{\{[^\n]{0,400}?\}\}|\{%[^\n]{0,400}?%\}|[$%]\{(?:[^{}\n]|\{[^{}\n]*\}){1,400}\}|\$\([^\n)]{1,200}\)|#\{[^\n}]{1,200}\}#?/;
const INFORMAL = /<[\w .-]{1,80}>|__[A-Za-z]\w{0,80}__|%\w{1,80}%|^\$[A-Za-z_]|^\[.*\]$/s;
const DIRECTIVE =
  /^(?:\{\{|\{%|%\{)[-~]?\s*(?:(if|range|with|for|define)|(end\w*)|else|elif|\/\*)(?!\w)/;

/** Whether something fills this text in before Azure sees it. */
export function hasPlaceholder(text: string): boolean {
  return /[${<%[]|__/.test(text) && (DELIMITED.test(text) || INFORMAL.test(text));
}

/** A file's text with its template syntax hidden from the parser, and every offset kept. */
export interface Mask {
  text: string;
  /** The stretches between an `if` or a loop and its end. */
  branches: [start: number, end: number][];
}

/** `standIn` gives text of the placeholder's length that parses as part of a string there. */
export function maskPlaceholders(
  text: string,
  standIn: (length: number, offset: number) => string,
): Mask {
  const branches: Mask['branches'] = [];
  const open: number[] = [];
  const masked = text.replace(new RegExp(DELIMITED, 'g'), (placeholder: string, offset: number) => {
    const directive = DIRECTIVE.exec(placeholder);
    if (!directive) return standIn(placeholder.length, offset);
    if (directive[1]) open.push(offset);
    if (directive[2]) branches.push([open.pop() ?? offset, offset]);
    return ' '.repeat(placeholder.length);
  });
  return { text: masked, branches };
}

/** A parsed string, with whatever the mask hid put back. */
export function unmaskedString(value: string, span: Span, mask: Mask): StringValue {
  const { source, start, end } = span;
  if (mask.text === source.text) return { kind: 'string', value, span };
  // A stand-in may have brought its own quotes, which lie on the placeholder's ends.
  const bare = mask.text[start - 1] === '"' && source.text[start - 1] !== '"';
  const whole = bare ? { source, start: start - 1, end: end + 1 } : span;
  const written = source.text.slice(whole.start, whole.end);
  const hidden = written !== mask.text.slice(whole.start, whole.end);
  return { kind: 'string', value: hidden ? written : value, span: whole };
}

/** A value in a branch that its parent is not in may be left out when the template runs. */
export function optionalInBranch(value: Value, parentStart: number, mask: Mask): Value {
  const { span } = value;
  const branched = mask.branches.some(
    ([start, end]) => parentStart < start && start < span.start && span.start < end,
  );
  if (!branched) return value;
  return { kind: 'choice', options: [value, { kind: 'scalar', value: null, span }], span };
}

export function noMask(source: Source): Mask {
  return { text: source.text, branches: [] };
}
