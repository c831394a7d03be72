import type { Format } from './format.js';
import { json } from './json/format.js';
import { yaml } from './yaml/format.js';

/** A file goes to the first format that knows its name and claims its text. */
export const FORMATS: Format[] = [json, yaml];
