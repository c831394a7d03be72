import { cached } from '../../caching/cached.js';
import { groupedBy } from '../../collections/grouped.js';
import { type Source, textOf } from '../../source/source.js';
import { type Folders, mentions } from './folders.js';
import { isJsonSyntax, isOverride } from './module-files.js';
import type { Attribute, Block, Body } from './syntax/body.js';
import { NAME_CHARACTER } from './syntax/names.js';

const LABELS = { resource: 2, data: 2, module: 1, variable: 1, output: 1 };

type Kind = keyof typeof LABELS;

/** A module's blocks of one kind, from the files that are worth parsing, with overrides applied. */
export function blocksOf(
  folders: Folders,
  folder: string,
  kind: Kind,
  worth: (source: Source) => boolean,
): Block[] {
  const blocks: Block[] = [];
  const places = new Map<string, number>();
  for (const source of folders.sourcesIn(folder)) {
    const overrides = isOverride(source.path);
    const wanted = worth(source);
    if (!(wanted || (overrides && blocks.length > 0)) || !mentions(source, kind)) continue;
    for (const block of folders.parse(source).blocks(kind, LABELS[kind])) {
      const address = block.labels.join('.');
      const place = overrides ? places.get(address) : undefined;
      if (place !== undefined) blocks[place] = overridden(blocks[place], block);
      else if (wanted) places.set(address, blocks.push(block) - 1);
    }
  }
  return blocks;
}

export function blockNamed(
  folders: Folders,
  folder: string,
  kind: Kind,
  ...labels: string[]
): Block | undefined {
  const address = labels.join('.');
  const blocksIn = (source: Source): Block[] =>
    folders
      .remembered(`${kind} blocks ${source.path}`, () =>
        groupedBy(folders.parse(source).blocks(kind, LABELS[kind]), (b) => b.labels.join('.')),
      )
      .get(address) ?? [];
  return folders.remembered(JSON.stringify([folder, kind, labels]), () => {
    let found: Block | undefined;
    for (const source of sourcesNaming(folders, folder, headerOf(kind), address)) {
      for (const block of blocksIn(source))
        found = found && isOverride(source.path) ? overridden(found, block) : (found ?? block);
    }
    return found;
  });
}

const NAME = `${NAME_CHARACTER}+`;
/** What stands before `=`, of which some are locals. */
const DEFINED = new RegExp(`(?<!${NAME_CHARACTER})(${NAME})\\s*(?:=|/\\*)`, 'g');

/** Finds the labels of blocks. Where a comment stands among them, it finds none. */
const headerOf = cached((kind: Kind): RegExp => {
  const label = `[\\s"]+(${NAME})`;
  const commented = `(?:[\\s"]+${NAME}"?)?\\s*/\\*`;
  return new RegExp(`\\b${kind}\\b(?=${commented}|${label.repeat(LABELS[kind])})`, 'g');
});

/** The files that may declare a name, in their order. One scan of a module serves all its names. */
function sourcesNaming(folders: Folders, folder: string, names: RegExp, name: string): Source[] {
  const sources = folders.sourcesIn(folder);
  const byName = folders.remembered(`${names.source} ${folder}`, () => {
    const places = sources.flatMap(({ path, text }, index) => {
      const found = isJsonSyntax(path)
        ? ['']
        : Array.from(text.matchAll(names), (match) => match.slice(1).filter(Boolean).join('.'));
      return [...new Set(found)].map((each) => ({ name: each, index }));
    });
    return groupedBy(places, (place) => place.name);
  });
  const unsure = (byName.get('') ?? []).filter(({ index }) =>
    mentions(sources[index], name.split('.')[0]),
  );
  const indexes = new Set([...(byName.get(name) ?? []), ...unsure].map(({ index }) => index));
  return [...indexes].sort((a, b) => a - b).map((index) => sources[index]);
}

/** Whether a block seems to be declared in a stretch that cannot be parsed. */
export function isLostInError(folders: Folders, folder: string, kind: Kind, name: string): boolean {
  const declaration = declarationOf(kind, [name]);
  return folders
    .sourcesIn(folder)
    .filter(({ text }) => declaration.test(text))
    .some((source) =>
      folders.parse(source).broken.some(({ stretch }) => declaration.test(textOf(stretch))),
    );
}

function escaped(name: string): string {
  return name.replace(/[^\w-]/g, '.');
}

function declarationOf(kind: Kind, labels: string[]): RegExp {
  // Only a comment can stand between the words.
  return new RegExp(`${kind}\\s*(/\\*|"?${labels.map(escaped).join('"?\\s*"?')})`);
}

/** A local's definitions: one, unless the module is invalid. */
export function localsNamed(folders: Folders, folder: string, name: string): Attribute[] {
  return folders.remembered(JSON.stringify([folder, 'local', name]), () =>
    findLocals(folders, folder, name),
  );
}

function findLocals(folders: Folders, folder: string, name: string): Attribute[] {
  let found: Attribute[] = [];
  for (const source of sourcesNaming(folders, folder, DEFINED, name)) {
    if (!folders.remembered(`locals ${source.path}`, () => mentions(source, 'locals'))) continue;
    const own = localsIn(folders.parse(source)).get(name) ?? [];
    found = own.length > 0 && isOverride(source.path) ? own : found.concat(own);
  }
  return found;
}

const locals = new WeakMap<Body, Map<string, Attribute[]>>();

function localsIn(file: Body): Map<string, Attribute[]> {
  const attributes = (): Attribute[] =>
    file.blocks('locals', 0).flatMap(({ body }) => body.attributes());
  const byName = locals.get(file) ?? groupedBy(attributes(), ({ name }) => name);
  locals.set(file, byName);
  return byName;
}

/** An override file replaces single attributes, and all nested blocks of a type that it has. */
function overridden(base: Block, override: Block): Block {
  const named = (body: Body, type: string): Block[] =>
    body.blocks('dynamic', 1).filter(({ labels }) => labels[0] === type);
  const replaces = (type: string): boolean =>
    override.body.blocks(type, 0).length + named(override.body, type).length > 0;
  const body: Body = {
    attributes() {
      const own = override.body.attributes();
      const names = new Set(own.map(({ name }) => name));
      return [...base.body.attributes().filter(({ name }) => !names.has(name)), ...own];
    },
    blocks(type, labels) {
      if (type !== 'dynamic') return (replaces(type) ? override : base).body.blocks(type, labels);
      const kept = base.body.blocks(type, labels).filter((block) => !replaces(block.labels[0]));
      return [...kept, ...override.body.blocks(type, labels)];
    },
    blockTypes: () => [...base.body.blockTypes(), ...override.body.blockTypes()],
  };
  return { ...base, body, broken: base.broken || override.broken };
}
