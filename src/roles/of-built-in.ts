import type { BuiltInRole } from '../built-in/built-in-roles.js';
import type { Span } from '../source/source.js';
import { unreadFile } from '../source/source.js';
import type { Pattern, Role } from './role.js';
import { byList } from './role.js';

/** A built-in role is written in none of the user's files. */
const NOWHERE: Span = unreadFile('');

/** A built-in role in the form that the analyses take. */
export function roleOfBuiltIn({ name, blocks }: BuiltInRole): Role {
  const patterns = (texts: string[]): Pattern[] => texts.map((text) => ({ text, span: NOWHERE }));
  return {
    name,
    span: NOWHERE,
    origin: 'document',
    builtIn: true,
    blocks: blocks.map((block) => ({
      ...byList((list) => patterns(block[list])),
      condition: block.condition,
    })),
    unresolved: [],
  };
}
