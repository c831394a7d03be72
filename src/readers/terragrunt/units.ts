// What a unit applies, and with which values.

import { posix } from 'node:path';
import { once } from '../../caching/cached.js';
import { memberOf } from '../../evaluator/access.js';
import { entriesOf, itemsOf } from '../../evaluator/collections.js';
import { piecesOf } from '../../evaluator/strings.js';
import { absent, isAbsent, text, unknown } from '../../evaluator/values.js';
import type { Source } from '../../source/source.js';
import { startOf } from '../../source/source.js';
import { optionsOf, textOfPieces, type Value } from '../../values/value.js';
import { isConfiguration } from '../terraform/module-files.js';
import type { Caller } from '../terraform/root.js';
import type { Body } from '../terraform/syntax/body.js';
import { type Configuration, inputsOf, layersOf, valueIn } from './configuration.js';
import { relative } from './paths.js';

const AUTOMATIC = /^terraform\.tfvars|\.auto\.tfvars/;

interface Targets {
  callers: Caller[];
  /** The sources of the modules that are out of reach. Empty text if there is no module at all. */
  unseen: string[];
}

export function targetsOf(configuration: Configuration): Targets {
  const { source, unit, scope } = configuration;
  const hasModule = (folder: string): boolean => scope.workspace.list(folder).some(isConfiguration);
  // Terragrunt copies the unit's own files over those of its source.
  const folders = [unit.folder].filter(hasModule);
  const unseen: string[] = [];
  const written = valuesAcrossLayers(
    configuration,
    (body) => body.blocks('terraform', 0).map((b) => b.body),
    'source',
  );
  for (const option of optionsOf(written.at(-1))) {
    const address = textOf(option);
    const local =
      option.kind === 'string' && posix.resolve(unit.folder, address.replace(/\?.*/, ''));
    if (local && hasModule(local)) folders.push(local);
    else unseen.push(address);
  }
  const given = {
    source,
    inputs: variablesOf(configuration),
    files: variableFilesOf(configuration),
  };
  return {
    callers: [...new Set(folders)].map((folder) => ({
      ...given,
      folder: relative(folder, scope.workspace),
    })),
    unseen: folders.length + unseen.length === 0 ? [''] : unseen,
  };
}

function textOf(value: Value): string {
  return textOfPieces(piecesOf(value), '…');
}

/** An attribute's value in each of these blocks, in a unit and in what it includes. */
function valuesAcrossLayers(
  configuration: Configuration,
  within: (body: Body) => Body[],
  name: string,
): Value[] {
  return layersOf(configuration).flatMap((layer) =>
    within(layer.body).flatMap((body) => valueIn(body, name, layer) ?? []),
  );
}

function extraArguments(configuration: Configuration, name: string): Value[] {
  const within = (body: Body): Body[] =>
    body
      .blocks('terraform', 0)
      .flatMap((block) => block.body.blocks('extra_arguments', 1).map((b) => b.body));
  return valuesAcrossLayers(configuration, within, name);
}

function commandLine(configuration: Configuration): string[] {
  return extraArguments(configuration, 'arguments').flatMap(itemsOf).flatMap(optionsOf).map(textOf);
}

function variablesOf(configuration: Configuration): Caller['inputs'] {
  const span = startOf(configuration.source);
  const inputs = once(() => inputsOf(configuration));
  const overridden = once(() => {
    const environment = extraArguments(configuration, 'env_vars').flatMap(entriesOf);
    const settings = [...commandLine(configuration), ...environment.map(({ key }) => `${key}=`)];
    return new Set(settings.map((each) => /^(?:--?var[= ]|TF_VAR_)?([\w-]+)=/.exec(each)?.[1]));
  });
  return (name) => {
    if (overridden().has(name)) return unknown(`extra_arguments sets ${name}`, span);
    const value = memberOf(inputs(), text(name, span), { span, fallback: () => absent(span) });
    return isAbsent(value) ? undefined : value;
  };
}

/** Those beside the unit that Terraform loads by itself, then those that it is told to. */
function variableFilesOf(configuration: Configuration): Source[] {
  const { unit, scope } = configuration;
  const automatic = scope.workspace.list(unit.folder, AUTOMATIC);
  const flagged = commandLine(configuration).flatMap(
    (each, i, all) =>
      /^--?var-file=(.+)/.exec(each)?.[1] ?? (/^--?var-file$/.test(all[i - 1]) ? each : []),
  );
  const listed = ['required_var_files', 'optional_var_files'].flatMap((name) =>
    extraArguments(configuration, name).flatMap(itemsOf).flatMap(optionsOf).map(textOf),
  );
  return [
    ...automatic.sort((a, b) => Number(a.includes('.auto.')) - Number(b.includes('.auto.'))),
    ...flagged,
    ...listed,
  ]
    .map((path) => scope.workspace.open(posix.resolve(unit.folder, path)))
    .filter((source) => typeof source !== 'string');
}
