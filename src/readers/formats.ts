import { cached } from '../caching/cached.js';
import type { Source } from '../source/source.js';
import { arm } from './arm/format.js';
import { bicep } from './bicep/format.js';
import type { Format } from './format.js';
import { json, jsonTemplate } from './json/format.js';
import { plan } from './plan/format.js';
import { program } from './program/format.js';
import { pipeline, script } from './script/format.js';
import { terraform } from './terraform/format.js';
import { yaml } from './yaml/format.js';

/** A file goes to the first format that knows its name and claims its text. */
export const FORMATS: Format[] = [
  terraform,
  bicep,
  arm,
  plan,
  script,
  json,
  pipeline,
  yaml,
  jsonTemplate,
  program,
];

/** The file names that some format knows. */
export const KNOWN_NAME = new RegExp(FORMATS.map(({ names }) => names.source).join('|'), 'i');

/** By all that follows a name's first dot, of which a repository has few kinds. */
const formatsFor = cached((ending: string) => FORMATS.filter(({ names }) => names.test(ending)));

/** The formats that know a file's name. */
export function formatsNamed(path: string): Format[] {
  const name = path.lastIndexOf('/') + 1;
  return formatsFor(path.slice(Math.max(name, path.indexOf('.', name))));
}

/** The format that a file is in, if its name and text fit one. */
export function formatOf({ path, text }: Source): Format | undefined {
  return formatsNamed(path).find(({ claims }) => claims?.(text) ?? true);
}
