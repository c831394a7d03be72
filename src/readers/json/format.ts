import { parseJson } from '../../values/json.js';
import { readDocuments } from '../documents.js';
import type { Format } from '../format.js';

const ROLE_KEY = /actions(["'\u201d]|\s*:)|assignable_?scopes["'\u201d]/i;
const AZURE =
  /assignable_?scopes|(not|data)[-_]?actions|roleDefinitions|IsCustom|microsoft\.|\*|\/(read|write|delete|action)\b/i;
/** An escaped letter could spell any key. */
const ESCAPED_LETTER = /\\u00[4-7]/;

export const json: Format = {
  names: /\.jsonc?(\.(tpl|tmpl|tftpl|template|j2|in|example|sample))?$/i,
  claims: (text) => (ROLE_KEY.test(text) && AZURE.test(text)) || ESCAPED_LETTER.test(text),
  load: async () => (sources) => readDocuments(sources, parseJson),
};

/** A template whose name does not say what it yields. */
export const jsonTemplate: Format = {
  names: /\.(tpl|tmpl|tftpl|template|j2)$/i,
  claims: (text) => /^\s*(\{(?![{%#])|\[\s*[{%])/.test(text) && json.claims(text),
  load: json.load,
};
