import type { Format } from '../format.js';
import { readDocuments } from '../shape/document.js';

export const yaml: Format = {
  names: /\.ya?ml(\.(tpl|tmpl|tftpl|template|j2|in|example|sample))?$/i,
  // Workflows say "actions:" too, and the parser is the costliest thing to load.
  claims: (text) =>
    /(actions|permissions)["']?\s*:/i.test(text) &&
    /assignable_?scopes|role_?definition|(not|data)[-_]?actions|microsoft\.\w*[/*]|\*\/\w|["']\*["']/i.test(
      text,
    ),
  load: async () => {
    const { parseYaml } = await import('./parse.js');
    return (sources) => readDocuments(sources, parseYaml);
  },
};
