import { parseJson } from '../../values/json.js';
import { seemsToListAssignments, withListedAssignments } from '../assignment-listing.js';
import { readDocuments } from '../documents.js';
import type { Format } from '../format.js';
import { mayHoldRoleData } from '../signs.js';

export const json: Format = {
  names: /\.jsonc?(\.(tpl|tmpl|tftpl|template|j2|in|example|sample))?$/i,
  mayMatter: (text) => mayHoldRoleData(text) || seemsToListAssignments(text),
  load: async () => (sources) =>
    withListedAssignments(readDocuments(sources, parseJson), sources, parseJson),
};

/** A template whose name does not say what it yields. */
export const jsonTemplate: Format = {
  names: /\.(tpl|tmpl|tftpl|template|j2)$/i,
  claims: (text) => /^\s*(\{(?![{%#])|\[\s*[{%])/.test(text),
  mayMatter: mayHoldRoleData,
  load: json.load,
};
