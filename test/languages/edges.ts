import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isExact } from '../../src/evaluator/collections.js';
import { toData } from '../../src/evaluator/data.js';
import { isAbsent, isFailure, isOptional } from '../../src/evaluator/values.js';
import { decode } from '../../src/source/encoding.js';
import { optionsOf } from '../../src/values/value.js';

/** The files that expressions may read. */
export const FILES = join(import.meta.dirname, 'fixtures/files');

const sources = new Map(
  readdirSync(FILES).map((path) => [path, { path, ...decode(readFileSync(join(FILES, path))) }]),
);

export const workspace = {
  open: (path) => sources.get(path) ?? 'no such file',
  list: () => [...sources.keys()],
  folders: () => [],
};

/**
 * The expressions of a fixture, each followed by the real tool's answer: JSON, or `fails`. After
 * `=>` we must give that answer. After `~>` it is enough that we do not rule it out.
 */
export function edgesIn(name) {
  const text = readFileSync(join(import.meta.dirname, 'fixtures', name), 'utf8');
  const entries = text.replace(/^#.*\n/gm, '').matchAll(/(\S[\s\S]*?) {2}([=~])> {2}(.*)\n/g);
  return [...entries].map(([, expression, mark, answer]) => ({
    expression,
    exact: mark === '=',
    answer: answer === 'fails' ? undefined : JSON.parse(answer),
  }));
}

/** A value as JSON would hold it, or undefined unless all of it is known. */
export function known(value) {
  const data = toData(value);
  return data === undefined ? undefined : JSON.parse(JSON.stringify(data));
}

/** Whether `data` is among the things that a value may be. */
export function admits(value, data) {
  return optionsOf(value).some((option) => {
    if (option.kind === 'unknown') return !option.failed;
    // Such as the length of a list that varies: no condition relies on it.
    if (option.fromInput) return true;
    // What is unknown is reported, whether or not it would have failed.
    if (option.kind === 'list' && data === 'fails') return option.items.some(isOpen);
    if (option.kind === 'list') return Array.isArray(data) && admitsItems(option.items, data);
    if (option.kind === 'object') return admitsEntries(option.entries, data);
    return !isAbsent(option) && option.value === data;
  });
}

const isOpen = (value) => optionsOf(value).some((v) => v.kind === 'unknown' && !v.failed);

/** Of a list with items that may be missing, the evaluator trusts neither order nor number. */
function admitsItems(items, data) {
  if (isExact(items)) {
    return items.length === data.length && items.every((item, i) => admits(item, data[i]));
  }
  return (
    data.every((each) => items.some((item) => admits(item, each))) &&
    items.every((item) => !isExact([item]) || data.some((each) => admits(item, each))) &&
    !items.some(isFailure)
  );
}

function admitsEntries(entries, data) {
  if (data === null || typeof data !== 'object' || Array.isArray(data)) return false;
  if (entries.some(({ unknownKey }) => unknownKey && !unknownKey.failed)) return true;
  return (
    Object.keys(data).every((key) => entries.some((entry) => entry.key === key)) &&
    entries.every(({ key, value }) =>
      Object.hasOwn(data, key) ? admits(value, data[key]) : isOptional(value),
    )
  );
}
