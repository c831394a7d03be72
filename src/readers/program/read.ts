// Roles in TypeScript, Python, Go and C#. Nothing is evaluated, so no such role is complete.

import { posix } from 'node:path';
import { CORE_ROLES } from '../../built-in/core-roles.js';
import { groupedBy } from '../../collections/grouped.js';
import { isDelegation, isLocalRole } from '../../roles/look-alikes.js';
import {
  type Block,
  byList,
  LISTS,
  type ListName,
  type Reading,
  type Role,
} from '../../roles/role.js';
import type { Source, Span } from '../../source/source.js';
import { LimitError } from '../../values/limits.js';
import { foldKey } from '../../values/value.js';
import { mayBuildRole, mayNameList } from '../signs.js';
import {
  adds,
  isPattern,
  isProperty,
  type Literals,
  literalsIn,
  type Program,
  valueGivenTo,
} from './literals.js';
import {
  groupsAround,
  headOf,
  isConstruction,
  isMarkedBuiltIn,
  nameAround,
  propertyOf,
  textOfProperty,
} from './surroundings.js';
import { allIn, beside, type Dialect, isMark, type Token, tokenize } from './tokens.js';

const WHOLE = 'a program builds it, and only its literal lists are read';
const COMPUTED = 'a program computes it, and only what is written out is read';
const NO_GRANT = /^not|den(y|ied)|exclu|forbid|block|danger|privileg|sensitive|builtin/;

/** One place where a list is given a value. */
interface Listing extends Literals {
  key: Token;
  list: ListName;
}

export function readPrograms(sources: Source[]): Reading {
  const reading: Reading = { roles: [], unreadable: [] };
  for (const source of sources) {
    try {
      for (const role of rolesIn(source)) reading.roles.push(role);
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      const span = { source, start: error.offset, end: error.offset + 1 };
      if (mayBuildRole(source.text) && mayNameList(source.text))
        reading.unreadable.push({ span, message: error.message, doubtful: true });
    }
  }
  return reading;
}

function dialectOf({ path }: Source): Dialect {
  return /\.py$/i.test(path) ? 'python' : /\.csx?$/i.test(path) ? 'csharp' : 'other';
}

function rolesIn(source: Source): Role[] {
  if (!mayBuildRole(source.text)) return [];
  const tokens = allIn(tokenize(source.text, dialectOf(source)));
  // The sign may have been in a comment or a long string, so it is sought again in the code alone.
  const code = tokens.map(({ text }) => (text.length < 200 ? text : '')).join(' ');
  if (!mayBuildRole(code)) return [];
  const names = tokens.filter(({ kind }) => kind === 'word' || kind === 'string');
  const program: Program = {
    bindings: groupedBy(names.filter(valueGivenTo), ({ text }) => text),
    followed: new Set(),
    steps: 0,
  };
  const listings = names
    .flatMap((key) => listingAt(key, program) ?? [])
    .filter(({ key }) => !program.followed.has(key));
  const owners = [...groupedBy(listings, ({ key }) => ownerOf(key)).values()].filter(isRole);
  if (owners.every(([{ key }]) => groupsAround(key).some(isConstruction))) {
    owners.push(...unseenPermissions(names, owners.flat()).map((listing) => [listing]));
  }
  const roles = owners.map((own) => roleOf(own, source));
  const isOpen = owners.flat().some(({ list, whole }) => !whole && !list.startsWith('not'));
  const taken = new Set(listings.flatMap(({ strings }) => strings));
  const loose = isOpen ? tokens.flatMap((token) => looseListing(token, taken) ?? []) : [];
  return [...roles, ...loose.map((listing) => roleOf([listing], source))].flat();
}

function listingAt(key: Token, program: Program): Listing | undefined {
  if (!/actions$/i.test(key.text)) return undefined;
  const name = foldKey(key.text).replace(/^(with|set|add)/, '');
  const list = LISTS.find((known) => known.toLowerCase() === name);
  const next = beside(key, 1);
  const isShorthand = key.parent?.text === '{' && isProperty(key) && (!next || isMark(next, ','));
  const value = list && (isShorthand && key.kind === 'word' ? [key] : valueGivenTo(key));
  return list && value ? { key, list, ...literalsIn(value, program) } : undefined;
}

/** Each definition whose `permissions` are all made elsewhere. */
function unseenPermissions(names: Token[], listings: Listing[]): Listing[] {
  const listed = new Set(listings.flatMap(({ key }) => groupsAround(key)));
  return names
    .filter((key) => /^permissions$/i.test(key.text) && isProperty(key))
    .filter((key) => key.parent && !listed.has(key.parent))
    .filter((key) => groupsAround(key).slice(0, 3).some(isConstruction))
    .filter(
      (key) => valueGivenTo(key)?.some(({ kind }) => kind === 'word') ?? key.parent?.text === '{',
    )
    .map((key) => ({ key, list: 'actions', strings: [], whole: false }));
}

/** The group that holds a role's `permissions`, or else the list's own. */
function ownerOf(key: Token): Token | undefined {
  const leadsToBlocks = (group: Token): boolean => headOf(group).includes('permissions');
  return groupsAround(key).slice(0, 4).findLast(leadsToBlocks)?.parent ?? holderOf(key);
}

function holderOf({ parent }: Token): Token | undefined {
  return parent?.text === '[' ? parent.parent : parent;
}

function isDenial(word: string): boolean {
  return word.includes('denyassignment');
}

function isRole(listings: Listing[]): boolean {
  const groups = groupsAround(listings[0].key);
  if (isMarkedBuiltIn(groups) || groups.flatMap(headOf).some(isDenial)) return false;
  const texts = listings.flatMap(({ strings }) => strings.map(({ text }) => text.trim()));
  if (texts.some((text) => text !== '*')) return true;
  const constructed = groups.some(isConstruction);
  if (texts.length === 0) {
    const isFilledIn = ({ key }: Listing): boolean => adds(key) && isMark(beside(key, -1), '.');
    return listings.some((listing) => !listing.whole && (constructed || isFilledIn(listing)));
  }
  // Other clouds have `actions: ["*"]` too, beside the resources that it is for.
  const has = (key: string): boolean => groups.some((group) => propertyOf(group, key));
  if (constructed || ['assignablescopes', 'rolename', 'dataactions'].some(has)) return true;
  const isStatement = !isProperty(listings[0].key);
  return isStatement || groups.some((group) => /^permissions?(args)?$/.test(headOf(group)[0]));
}

/** Where a role's list comes in as a parameter, any other list of patterns may be the argument. */
function looseListing(group: Token, taken: Set<Token>): Listing | undefined {
  const strings = group.inner.filter(({ kind }) => kind === 'string');
  if (group.text === '(' || strings.length === 0) return undefined;
  if (!strings.every((string) => isPattern(string) && !taken.has(string))) return undefined;
  if (!literalsIn([group], { bindings: new Map(), followed: new Set(), steps: 0 }).whole)
    return undefined;
  const head = [group, ...groupsAround(group).slice(0, 1)].flatMap(headOf);
  const siblings = group.parent?.text === '(' ? group.parent.inner.slice(0, group.index) : [];
  const isLater = siblings.some(({ inner }) => inner.some(isPattern));
  if (isLater || head.some((word) => NO_GRANT.test(word))) return undefined;
  const isCalledSo = head.some((word) => /role|action|permission/.test(word));
  // The plane is a guess. Plain names are left out, since one in the wrong plane would be an error.
  const telling = strings.filter(({ text }) =>
    text === '*' ? isCalledSo : /^\*\/\w+(\/action)?$|^Microsoft\.(.*\*|Authorization)/i.test(text),
  );
  if (telling.length === 0) return undefined;
  const list = head.some((word) => word.includes('data')) ? 'dataActions' : 'actions';
  return { key: telling[0], list, strings: telling, whole: true };
}

/** None where the lists turn out to be something else's. */
function roleOf(listings: Listing[], source: Source): Role[] {
  const spanOf = ({ start, end }: Token): Span => ({ source, start, end });
  const { key } = listings[0];
  const groups = groupsAround(key);
  const computed = listings.filter(({ whole }) => !whole);
  const role: Role = {
    name: nameAround(groups) ?? posix.basename(source.path),
    span: spanOf(key),
    origin: 'fragment',
    handedOn: true,
    builtIn: false,
    blocks: [...groupedBy(listings, (it) => holderOf(it.key))].map(([holder, own]) =>
      blockOf(own, holder, spanOf),
    ),
    unresolved:
      computed.length > 0
        ? computed.map(({ key, list }) => ({ span: spanOf(key), reason: COMPUTED, list }))
        : [{ span: spanOf(key), reason: WHOLE, list: 'actions', precaution: true }],
  };
  const isOurs = groups.some(isConstruction);
  const path = groups.flatMap(headOf).join(' ');
  const hasGrants = listings.some(({ strings }) => strings.length > 0);
  if (!isOurs && (CORE_ROLES.find(role.name) || (hasGrants && isDelegation(role, path)))) return [];
  return isLocalRole(role, { kind: 'object', entries: [], span: role.span }) ? [] : [role];
}

function blockOf(own: Listing[], holder: Token | undefined, spanOf: (token: Token) => Span): Block {
  const block: Block = byList(() => []);
  // Statements may each be about another role, or stand in a branch.
  const isOneObject = own.every(({ key }) => isProperty(key) && !adds(key));
  for (const { list, strings, whole } of own) {
    const conditional = list.startsWith('not') && !(whole && isOneObject);
    for (const string of strings) {
      block[list].push({
        text: string.text,
        span: spanOf(string),
        ...(conditional && { conditional }),
      });
    }
  }
  const condition = holder && isOneObject && textOfProperty(holder, 'condition');
  return condition ? { ...block, condition } : block;
}
