// What a Terragrunt file sets, with the files that it includes.

import { posix } from 'node:path';
import { once } from '../../caching/cached.js';
import { evaluate } from '../../evaluator/evaluate.js';
import type { Budget, Scope } from '../../evaluator/model.js';
import { memoised, spend } from '../../evaluator/scope.js';
import { object, record, unknown, viable } from '../../evaluator/values.js';
import type { Source, Span } from '../../source/source.js';
import { startOf } from '../../source/source.js';
import { LIMITS } from '../../values/limits.js';
import { optionsOf, type Value } from '../../values/value.js';
import type { Folders } from '../terraform/folders.js';
import { terraformLanguage } from '../terraform/functions/language.js';
import { attributeOf, type Block, type Body, type File } from '../terraform/syntax/body.js';
import { terragruntFunctions } from './functions.js';
import { mergedInputs } from './merge.js';
import { bindingOf } from './names.js';
import { absolute, repositoryOf } from './paths.js';

/** The steps that reading a file costs before any of its expressions. */
const FILE_COST = 1000;

/** What the files that are read for one unit share. */
export interface Unit {
  folders: Folders;
  /** Absolute. */
  folder: string;
  budget: Budget;
  /** Gains each file that is included or read. */
  used: Set<string>;
}

export interface Configuration {
  source: Source;
  body: File;
  unit: Unit;
  scope: Scope;
  /** How many files lead to this one. */
  depth: number;
  includes(): Include[];
  local(name: string, span: Span): Value | undefined;
}

export interface Include {
  /** Empty for the one include that needs none. */
  label: string;
  strategy: string;
  /** Or an unknown that says why it cannot be had. */
  file: Configuration | Value;
}

/** `including` is the folder of the file that includes this one. */
export function configurationOf(
  source: Source,
  unit: Unit,
  depth: number = 0,
  including?: string,
): Configuration {
  const { workspace, parse } = unit.folders;
  const body = parse(source);
  const own = posix.dirname(absolute(source.path, workspace));
  const locals = once(() => new Map(localsIn(body).map((each) => [each.name, each])));
  const functions = terragruntFunctions({
    own,
    including: including ?? own,
    unit: unit.folder,
    root: repositoryOf(unit.folder, workspace),
    included: (label) => includedFolder(configuration, label, own),
    configuration: (other, span) => exposed(readFor(configuration, other, span)),
    variables: (other) => variablesIn(other, configuration),
  });
  const scope: Scope = {
    language: terraformLanguage(own),
    workspace,
    budget: unit.budget,
    functionNamed: (name) => functions.get(name),
    lookup: (name, span) => bindingOf(name, span, configuration),
  };
  let includes: Include[] | undefined;
  const configuration: Configuration = {
    source,
    body,
    unit,
    scope,
    depth,
    includes() {
      if (includes) return includes;
      // An included file includes nothing, and a path cannot depend on what is included.
      includes = [];
      if (!including)
        includes = includeBlocks(body).map((block) => includeOf(block, configuration, own));
      return includes;
    },
    local: memoised((name) => {
      const attribute = locals().get(name);
      return attribute && viable(evaluate(attribute.expression(), scope));
    }),
  };
  return configuration;
}

function localsIn(body: Body): ReturnType<Body['attributes']> {
  return body.blocks('locals', 0).flatMap((block) => block.body.attributes());
}

export function valueIn(body: Body, name: string, { scope }: Configuration): Value | undefined {
  const attribute = attributeOf(body, name);
  return attribute && viable(evaluate(attribute.expression(), scope));
}

/** JSON does not show whether a block has a label. */
function includeBlocks(body: Body): Block[] {
  const all = body.blocks('include', 0);
  return all.every((block) => attributeOf(block.body, 'path')) ? all : body.blocks('include', 1);
}

function includeOf({ labels, body, span }: Block, from: Configuration, folder: string): Include {
  const [path, strategy] = ['path', 'merge_strategy'].map((name) => valueIn(body, name, from));
  const gap = optionsOf(path).find((option) => option.kind === 'unknown')?.reason;
  const source =
    path?.kind === 'string'
      ? from.scope.workspace.open(posix.resolve(folder, path.value))
      : (gap ?? 'its path is not known');
  return {
    label: labels[0] ?? '',
    strategy: strategy?.kind === 'string' ? strategy.value : 'shallow',
    file:
      typeof source === 'string'
        ? unknown(`the included file cannot be read: ${source}`, span)
        : readFor(from, source, span, folder),
  };
}

function readFor(
  from: Configuration,
  source: Source,
  span: Span,
  including?: string,
): Configuration | Value {
  const { unit, depth } = from;
  unit.used.add(source.path);
  if (depth >= LIMITS.moduleDepth) {
    return unknown(`files read one another deeper than the limit of ${LIMITS.moduleDepth}`, span);
  }
  return spend(unit.budget, FILE_COST, span) ?? configurationOf(source, unit, depth + 1, including);
}

function includedFolder(
  from: Configuration,
  label: string | undefined,
  own: string,
): string | undefined {
  const all = from.includes();
  if (all.length === 0) return own;
  const { file } = (all.length === 1 ? all[0] : all.find((each) => each.label === label)) ?? {};
  if (!file || 'kind' in file) return undefined;
  return posix.dirname(absolute(file.source.path, from.scope.workspace));
}

function merging({ includes }: Configuration): Include[] {
  return includes().filter(({ strategy }) => strategy !== 'no_merge');
}

/** A file, after those that it merges in. */
export function layersOf(configuration: Configuration): Configuration[] {
  return [
    ...merging(configuration).flatMap(({ file }) => ('kind' in file ? [] : [file])),
    configuration,
  ];
}

/** A file's own inputs, merged over those of the files that it includes. */
export function inputsOf(configuration: Configuration): Value {
  const { source, body } = configuration;
  const [broken] = body.broken;
  const own =
    valueIn(body, 'inputs', configuration) ??
    (broken
      ? unknown(`${source.path} is not valid HCL`, broken.error.span)
      : record({}, startOf(source)));
  return merging(configuration).reduceRight(
    (over, { file, strategy }) =>
      mergedInputs('kind' in file ? file : inputsOf(file), over, strategy === 'deep'),
    own,
  );
}

export function localsOf({ source, body, local }: Configuration): Value {
  const entries = localsIn(body).map(({ name, keySpan }) => ({
    key: name,
    keySpan,
    value: local(name, keySpan) as Value,
  }));
  return object(entries, startOf(source));
}

export function variablesIn(source: Source, { unit, scope }: Configuration): Value {
  const { attributes, broken } = unit.folders.parse(source);
  if (broken.length > 0) return unknown(`${source.path} is not valid HCL`, broken[0].error.span);
  const alone = { ...scope, functionNamed: undefined, lookup: () => undefined };
  const entries = attributes().map(({ name, keySpan, expression }) => ({
    key: name,
    keySpan,
    value: evaluate(expression(), alone),
  }));
  return object(entries, startOf(source));
}

/** A file as another one sees it. What else it sets holds no permissions, and is unknown. */
export function exposed(file: Configuration | Value): Value {
  if ('kind' in file) return file;
  const span = startOf(file.source);
  const known = record({ locals: localsOf(file), inputs: inputsOf(file) }, span);
  const rest = unknown(`only the locals and inputs of ${file.source.path} are read`, span);
  return object(
    [{ key: '', keySpan: span, value: rest, unknownKey: rest }, ...known.entries],
    span,
  );
}
