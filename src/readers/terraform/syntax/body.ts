import type { Expression } from '../../../evaluator/model.js';
import type { Unreadable } from '../../../roles/role.js';
import type { Span } from '../../../source/source.js';

/** What a file or a block holds, in either of Terraform's syntaxes. Lowered on demand. */
export interface Body {
  attributes(): Attribute[];
  /** JSON does not show where labels end, so the caller says how many there are. */
  blocks(type: string, labels: number): Block[];
  /** The types of its nested blocks. JSON writes those as attributes, so it has only `dynamic`. */
  blockTypes(): string[];
}

export interface Attribute {
  name: string;
  keySpan: Span;
  /** The value as written. */
  span: Span;
  expression(): Expression;
  /** The value as a type constraint, which JSON writes in a string. */
  constraint(): Expression;
}

export interface Block {
  labels: string[];
  span: Span;
  body: Body;
  /** Whether some of it cannot be parsed. */
  broken?: boolean;
}

export interface File extends Body {
  /** The blocks and other stretches that cannot be parsed, each with its first error. */
  broken: { stretch: Span; error: Unreadable }[];
}

export function attributeOf(body: Body, name: string): Attribute | undefined {
  return body.attributes().findLast((attribute) => attribute.name === name);
}
