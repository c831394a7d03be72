import type { Format } from '../format.js';
import { json } from '../json/format.js';
import {
  isParameterText,
  isTemplateText,
  JSON_NAME,
  linksIn,
  mayHoldRole,
  namesOperation,
  namesTemplate,
} from './signs.js';

export const arm: Format = {
  names: JSON_NAME,
  claims: (text) => {
    if (isParameterText(text))
      return namesOperation(text) || namesTemplate(text) || json.claims(text);
    // Plain JSON would take a template's expressions for text, so it is left none.
    return (
      isTemplateText(text) && (json.claims(text) || mayHoldRole(text) || linksIn(text).length > 0)
    );
  },
  load: async () => (await import('./read.js')).readTemplates,
};
