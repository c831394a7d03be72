import { readDocuments } from '../documents.js';
import type { Format } from '../format.js';

/** Not as a schema has it, since Kubernetes' schemas are long and many. */
const ROLE_KEY =
  /(actions|permissions|assignable_?scopes)["']?\s*:(?!\s*(description|items|type):)/i;
const AZURE =
  /assignable_?scopes|role_?definition|role_?name|(not|data)[-_]?actions|microsoft\.\w*[/*]|\*\/(read|write|delete|action)|actions["']?\s*:[\s[-]*["']\*["']/i;
/** An escaped letter could spell any key. */
const ESCAPED_LETTER = /\\(x|u00|U000000)[4-7][\da-fA-F][^"\n]{0,40}"\s*:/;

export const yaml: Format = {
  names: /\.ya?ml(\.(tpl|tmpl|tftpl|template|j2|in|example|sample))?$/i,
  // Workflows say "actions:" too, and the parser is the costliest thing to load.
  claims: (text) =>
    (ROLE_KEY.test(text) && AZURE.test(text)) || (text.includes('\\') && ESCAPED_LETTER.test(text)),
  load: async () => {
    const { parseYaml } = await import('../../values/yaml.js');
    return (sources) => readDocuments(sources, parseYaml);
  },
};
