import { seemsToListAssignments, withListedAssignments } from '../assignment-listing.js';
import { readDocuments } from '../documents.js';
import type { Format } from '../format.js';
import { mayHoldRoleData } from '../signs.js';

export const yaml: Format = {
  names: /\.ya?ml(\.(tpl|tmpl|tftpl|template|j2|in|example|sample))?$/i,
  mayMatter: (text) => mayHoldRoleData(text) || seemsToListAssignments(text),
  load: async () => {
    const { parseYaml } = await import('../../values/yaml.js');
    return (sources) =>
      withListedAssignments(readDocuments(sources, parseYaml), sources, parseYaml);
  },
};
