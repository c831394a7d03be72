import { expect } from 'vitest';
import { NO_CONFIG } from '../../../src/lint/config/config.js';
import { readRoles } from '../../../src/lint/files/read-roles.js';
import { findFiles } from '../../../src/lint/files/walk.js';
import { LISTS, patternsOf } from '../../../src/roles/role.js';
import { textOf } from '../../../src/source/source.js';
import { folder } from '../../support/folder.js';

/**
 * Each role's name and filled lists, with `?` after a conditional pattern, and the text at
 * each unresolved place. Checks on the way that every pattern's span lies on its text.
 */
export async function read(path, text, others = {}) {
  const { roles, unreadable } = await readingIn(folder({ ...others, [path]: text }));
  const patterns = roles.flatMap(patternsOf);
  expect(patterns.map(({ span }) => textOf(span))).toEqual(patterns.map(({ text }) => text));
  return {
    roles: roles.map(summary),
    unreadable: unreadable.map(({ message, span }) => `${textOf(span)}: ${message}`),
  };
}

export const readingIn = (cwd) => readRoles(cwd, findFiles(cwd, ['.'], NO_CONFIG));

function summary({ name, blocks, unresolved }) {
  const lists = LISTS.map((list) => [
    list,
    blocks.flatMap((block) => block[list]).map((p) => p.text + (p.conditional ? '?' : '')),
  ]);
  lists.push(['unresolved', unresolved.map(({ span }) => textOf(span))]);
  return { name, ...Object.fromEntries(lists.filter(([, items]) => items.length > 0)) };
}

/** The roles of a readable script, which must be the same with Windows line ends. */
export async function rolesIn(path, text, others) {
  const reading = await read(path, text, others);
  expect(reading.unreadable).toEqual([]);
  expect(await read(path, text.replaceAll('\n', '\r\n'), others)).toEqual(reading);
  return reading.roles;
}
