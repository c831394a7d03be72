import { arm } from './arm/format.js';
import { bicep } from './bicep/format.js';
import type { Format } from './format.js';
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
