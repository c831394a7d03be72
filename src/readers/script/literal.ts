import { buildRole } from '../../roles/build.js';
import type { Reading, Role } from '../../roles/role.js';
import type { Value } from '../../values/value.js';
import { type Decoded, HOLE } from './decoded.js';
import { embeddedRoles, FILLED_IN } from './embedded.js';

const DEFINES = /role\s+definition\s+(create|update)|(New|Set)-Az(ureRm)?RoleDefinition/i;
/** The start of a list of grants, in JSON or in a `jq` program. */
const GRANTS =
  /(?:"|\.|[{,]\s{0,80})((?:data)?actions)"?\s{0,80}(?::|[+|]?=[. +]{0,8})\s{0,80}\[/gi;
const ITEM = /[\s,]*"([^"\r\n]*)"/y;

export function definesRole(script: Decoded): boolean {
  return DEFINES.test(script.text);
}

export interface Context {
  label: string;
  /** Whether the script has a command that creates or updates a role. */
  defines: boolean;
  /** Whether the string is a program that writes JSON, so that it need not be JSON itself. */
  program?: boolean;
}

/** The roles in one string of a script, which holds either whole JSON or a piece of it. */
export function rolesInLiteral(literal: Decoded, { label, defines, program }: Context): Reading {
  if (!/actions|permissions/i.test(literal.text)) return { roles: [], unreadable: [] };
  const reading = embeddedRoles(literal, label);
  const unfinished = /[[,:]/.test(literal.text.trimEnd().slice(-1));
  const broken = reading.unreadable.length > 0;
  if (broken ? !program && !unfinished : reading.roles.length > 0) return reading;
  return { roles: defines || broken ? pieceOfRole(literal, label) : [], unreadable: [] };
}

/** JSON that is put together bit by bit is not followed, but its grants must not pass unseen. */
function pieceOfRole(literal: Decoded, label: string): Role[] {
  const { text, spanAt } = literal;
  const entries = Array.from(text.matchAll(GRANTS), ({ 0: start, 1: key, index }) => {
    const span = spanAt(index + start.indexOf(key), index + start.length);
    const items: Value[] = [];
    ITEM.lastIndex = index + start.length;
    for (let item = ITEM.exec(text); item; item = ITEM.exec(text)) {
      const [, value] = item;
      const at = spanAt(ITEM.lastIndex - 1 - value.length, ITEM.lastIndex - 1);
      const open = value.includes(HOLE);
      items.push(
        open
          ? { kind: 'unknown', reason: FILLED_IN, span: at }
          : { kind: 'string', value, span: at },
      );
    }
    return { key, keySpan: span, value: { kind: 'list' as const, items, span } };
  });
  const azure = entries.every(({ value }) =>
    value.items.every((item) => item.kind !== 'string' || /^\w+\.[\w.]+\/|\*/.test(item.value)),
  );
  const whole = /^\s*\{[\s\S]*\}$/.test(text.trimEnd());
  if (entries.length === 0 || !azure) return [];
  if (whole && entries.every(({ value }) => value.items.length === 0)) return [];
  const span = entries[0].keySpan;
  const role = buildRole({ kind: 'object', entries, span }, { origin: 'fragment', span, label });
  const gap = { span, reason: 'the script puts the role together from pieces' };
  return [{ ...role, unresolved: [gap, ...role.unresolved], definition: undefined }];
}
