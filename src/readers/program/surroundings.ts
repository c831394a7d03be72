// What the brackets around a list say of it.

import { foldKey } from '../../values/value.js';
import { valueGivenTo } from './literals.js';
import { allIn, beside, isMark, type Token } from './tokens.js';

const CONSTRUCTOR =
  /^(?:new)?(?:authorization)?roledefinition(?:args|config|data|properties)?$|^(?:begin)?createorupdate/;
const DECLARES_TYPE = /^(?:interface|type|class|def|func|function|struct|record)$/;
const NAME_KEYS = ['rolename', 'name'];

/** The groups around a token, innermost first, as far as one role could reach. */
export function groupsAround(token: Token): Token[] {
  const groups: Token[] = [];
  for (let at = token.parent; at?.parent && groups.length < 8; at = at.parent) groups.push(at);
  return groups;
}

/** The words and strings that lead up to a token in its statement, folded and nearest first. */
export function headOf(token: Token): string[] {
  const words: string[] = [];
  for (let places = 1; places <= 12; places++) {
    const before = beside(token, -places);
    if (!before || isMark(before, ',', ';')) break;
    if (before.kind === 'word' || before.kind === 'string') words.push(foldKey(before.text));
    if (before.startsLine) break;
  }
  return words;
}

const keysByGroup = new WeakMap<Token, Map<string, Token>>();

/** What a group gives to a folded key. */
export function propertyOf(group: Token, key: string): Token[] | undefined {
  let keys = keysByGroup.get(group);
  if (!keys) {
    const names = group.inner.filter((token) => isMark(beside(token, 1), ':', '='));
    keys = new Map(names.map((name) => [foldKey(name.text), name]));
    keysByGroup.set(group, keys);
  }
  const name = keys.get(key);
  return name && valueGivenTo(name);
}

/** A property that is one string, perhaps in a wrapper such as `to.Ptr("…")`. */
export function textOfProperty(group: Token, key: string): string | undefined {
  const tokens = (propertyOf(group, key) ?? []).flatMap((token) => [token, ...allIn(token)]);
  const strings = tokens.filter(({ kind }) => kind === 'string' || kind === 'template');
  const computed = tokens.some(({ kind, text }) =>
    kind === 'word' ? /get|require|format|printf/i.test(text) : /^[+?[]$/.test(text),
  );
  return strings.length === 1 && strings[0].kind === 'string' && !computed
    ? strings[0].text
    : undefined;
}

/** Whether a group is what an SDK's or a provider's role definition is made from. */
export function isConstruction(group: Token): boolean {
  const head = headOf(group);
  if (head.some((word) => DECLARES_TYPE.test(word) || /sql|mongo|cosmos|hsm/.test(word)))
    return false;
  if (head[0] === 'definition') return head[1] === 'role';
  if (!CONSTRUCTOR.test(head[0] ?? '')) return false;
  return head.some((word) => word.includes('role'));
}

export function nameAround(groups: Token[]): string | undefined {
  for (const key of NAME_KEYS) {
    for (const group of groups.slice(0, 6)) {
      const name = textOfProperty(group, key);
      if (name) return name;
    }
  }
  const call = groups.find((group) => group.text === '(' && isConstruction(group));
  const label = call?.inner.find(({ kind }) => kind === 'string');
  return label && isMark(beside(label, 1), ',') ? label.text : undefined;
}

/** By a mark that only Azure's own roles have, or by what the program calls the data. */
export function isMarkedBuiltIn(groups: Token[]): boolean {
  return groups.some((group) => {
    const types = ['roletype', 'type'].flatMap((key) => propertyOf(group, key) ?? []);
    const words = [...types, ...types.flatMap((token) => allIn(token))].map(({ text }) => text);
    const isData = group.text !== '(' && !isMark(beside(group, -1), ',');
    return (
      [...words, ...(isData ? headOf(group) : [])].some((word) => /built_?in/i.test(word)) ||
      /^false$/i.test(propertyOf(group, 'iscustom')?.[0]?.text ?? '')
    );
  });
}
