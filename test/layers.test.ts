import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, it } from 'vitest';

/** Each folder may import only from itself and those before it. */
const ORDER =
  'caching collections wording built-in source disk records generated pattern conditions catalog values evaluator resources roles assignments analysis needs readers activity rules lint report output web github cli'.split(
    ' ',
  );
const PURE = ['pattern', 'analysis', 'rules'];

const modules = new Map(
  readdirSync('src', { recursive: true })
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => path.endsWith('.ts') && path.includes('/'))
    .map((path) => [path, importsOf(path)]),
);

function importsOf(path) {
  const statement = /^(?:import|export) (type )?[^;]*?from '([^']+)'|\bimport\('([^']+)'\)/gm;
  return [...readFileSync(`src/${path}`, 'utf8').matchAll(statement)].map(
    ([, type, from, lazy]) => {
      const name = from ?? lazy;
      const target = name.startsWith('.')
        ? posix.join(path, '..', name).replace(/\.js$/, '.ts')
        : name;
      return { target, typeOnly: Boolean(type), lazy: Boolean(lazy) };
    },
  );
}

const layerOf = (path) => ORDER.indexOf(path.split('/')[0]);

it('knows every folder', () => {
  expect([...modules.keys()].filter((path) => layerOf(path) < 0)).toEqual([]);
});

it('imports in one direction', () => {
  const upward = [...modules].flatMap(([path, imports]) =>
    imports
      .filter(({ target }) => modules.has(target) && layerOf(target) > layerOf(path))
      .map(({ target }) => `${path} -> ${target}`),
  );
  expect(upward).toEqual([]);
});

it('keeps patterns, analyses and rules free of I/O and of file formats', () => {
  const reached = new Set([...modules.keys()].filter((path) => PURE.includes(path.split('/')[0])));
  for (const path of reached) {
    for (const { target, typeOnly } of modules.get(path) ?? []) if (!typeOnly) reached.add(target);
  }
  expect([...reached].filter((path) => /^node:|^readers\//.test(path))).toEqual([]);
});

it('loads a parser only for a file that needs it', () => {
  const reached = new Set(['cli/main.ts', 'cli/lint.ts']);
  for (const path of reached) {
    for (const { target, typeOnly, lazy } of modules.get(path) ?? []) {
      if (!typeOnly && !lazy) reached.add(target);
    }
  }
  const heavy = /^(yaml|undici|minimatch|csv-parse.*|evaluator\/evaluate.ts)$/;
  expect(reached).toContain('lint/check.ts');
  expect([...reached].filter((path) => heavy.test(path))).toEqual([]);
});

it('has no two files that import each other just for a type', () => {
  const between = (path, other) =>
    modules.get(path)?.filter(({ target }) => target === other) ?? [];
  const pairs = [...modules].flatMap(([path, imports]) =>
    imports
      .filter(({ target }) => between(path, target).every(({ typeOnly }) => typeOnly))
      .filter(({ target }) => between(target, path).length > 0)
      .map(({ target }) => `${path} takes only types from ${target}, which imports it`),
  );
  expect(pairs).toEqual([]);
});
