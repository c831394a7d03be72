import { cached } from '../caching/cached.js';
import type { Source } from '../source/source.js';
import { arm } from './arm/format.js';
import { bicep } from './bicep/format.js';
import type { Format, Interest } from './format.js';
import { json, jsonTemplate } from './json/format.js';
import { pipeline, script } from './script/format.js';
import { terraform } from './terraform/format.js';
import { yaml } from './yaml/format.js';

/** A file goes to the first format that knows its name and claims its text. */
export const FORMATS: Format[] = [
  terraform,
  bicep,
  arm,
  script,
  json,
  pipeline,
  yaml,
  jsonTemplate,
];

/** The file names that some format knows. */
export const KNOWN_NAME = new RegExp(FORMATS.map(({ names }) => names.source).join('|'), 'i');

/** By all that follows a name's first dot, of which a repository has few kinds. */
const formatsFor = cached((ending: string) => FORMATS.filter(({ names }) => names.test(ending)));

/** The format to read a file as, unless it is in none or shows no sign of what is of interest. */
export function formatOf(source: Source, interest: Interest, named: boolean): Format | undefined {
  const { path, text } = source;
  const name = path.slice(path.lastIndexOf('/') + 1);
  const known = formatsFor(name.slice(Math.max(0, name.indexOf('.'))));
  // A named file of no known kind is data, if it is anything.
  const candidates = known.length > 0 || !named ? known : [arm, jsonTemplate, yaml];
  const format = candidates.find(({ claims }) => claims?.(text) ?? true);
  return interest === 'everything' || (format?.mayMatter?.(text) ?? true) ? format : undefined;
}
