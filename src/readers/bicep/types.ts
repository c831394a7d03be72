import type { Cursor } from './cursor.js';

/** All that a type says about a role: whether a parameter of that type may be left out. */
export interface TypeOutline {
  nullable: boolean;
  /** Set where the type is just another's name. */
  alias?: string;
}

export function parseType(cursor: Cursor): TypeOutline {
  cursor.descend();
  cursor.accept('|');
  let outline = parseMember(cursor);
  while (cursor.accept('|'))
    outline = { nullable: parseMember(cursor).nullable || outline.nullable };
  cursor.depth--;
  return outline;
}

function parseMember(cursor: Cursor): TypeOutline {
  let outline = parsePrimary(cursor);
  for (;;) {
    if (cursor.seesOnLine('[')) skipBrackets(cursor, '[', ']');
    else if (cursor.seesOnLine('<')) skipBrackets(cursor, '<', '>');
    else if (cursor.accept('.')) cursor.accept('*') || cursor.take('name');
    else if (cursor.accept('?')) {
      outline = { nullable: true };
      continue;
    } else if (!cursor.accept('!')) return outline;
    outline = { nullable: false };
  }
}

function parsePrimary(cursor: Cursor): TypeOutline {
  if (cursor.accept('(')) {
    const outline = parseType(cursor);
    cursor.expect(')');
    return outline;
  }
  if (cursor.sees('{')) skipBrackets(cursor, '{', '}');
  else if (cursor.sees('[')) skipBrackets(cursor, '[', ']');
  else {
    const named = cursor.sees('resource') && cursor.peek(1).kind === 'string';
    if (named || cursor.sees('-') || cursor.sees('!')) cursor.next();
    const { kind, text } = cursor.peek();
    if (kind !== 'name' && kind !== 'string' && kind !== 'number') cursor.fail('a type');
    cursor.next();
    if (kind === 'name') return { nullable: text === 'null', alias: text };
  }
  return { nullable: false };
}

function skipBrackets(cursor: Cursor, open: string, close: string): void {
  let depth = 0;
  do {
    if (cursor.sees(open)) depth++;
    if (cursor.sees(close)) depth--;
    cursor.next();
  } while (depth > 0);
}
