import { expect } from 'vitest';
import { pipeline, script } from '../../../src/readers/script/format.js';
import { LISTS, patternsOf } from '../../../src/roles/role.js';
import { UTF8 } from '../../../src/source/encoding.js';
import { textOf } from '../../../src/source/source.js';

/**
 * Each role's name and filled lists, with `?` after a conditional pattern, and the text at
 * each unresolved place. Checks on the way that every pattern's span lies on its text.
 */
export async function read(path, text) {
  const format = [script, pipeline].find(({ names, claims }) => names.test(path) && claims(text));
  if (!format) return { roles: [], unreadable: [] };
  const reader = await format.load();
  const { roles, unreadable } = await reader([{ path, text, encoding: UTF8 }], undefined);
  const patterns = roles.flatMap(patternsOf);
  expect(patterns.map(({ span }) => textOf(span))).toEqual(patterns.map(({ text }) => text));
  return {
    roles: roles.map(summary),
    unreadable: unreadable.map(({ message, span }) => `${textOf(span)}: ${message}`),
  };
}

function summary({ name, blocks, unresolved }) {
  const lists = LISTS.map((list) => [
    list,
    blocks.flatMap((block) => block[list]).map((p) => p.text + (p.conditional ? '?' : '')),
  ]);
  lists.push(['unresolved', unresolved.map(({ span }) => textOf(span))]);
  return { name, ...Object.fromEntries(lists.filter(([, items]) => items.length > 0)) };
}

/** The roles of a readable script, which must be the same with Windows line ends. */
export async function rolesIn(path, text) {
  const reading = await read(path, text);
  expect(reading.unreadable).toEqual([]);
  expect(await read(path, text.replaceAll('\n', '\r\n'))).toEqual(reading);
  return reading.roles;
}
