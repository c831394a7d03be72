import type { Format } from '../format.js';
import { readDocuments } from '../shape/document.js';
import { parseJson } from './parse.js';

export const json: Format = {
  names:
    /\.json[c5]?(\.(tpl|tmpl|tftpl|template|j2|in|example|sample))?$|\.(tpl|tmpl|tftpl|template|j2)$/i,
  claims: (text) =>
    /^\s*(\{(?![{%])|\[|\/[/*])/.test(text) &&
    /actions["'\u201d]?\s*:|assignable_?scopes"|\/roleDefinitions"/i.test(text),
  load: async () => (sources) => readDocuments(sources, parseJson),
};
