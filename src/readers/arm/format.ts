import type { Format } from '../format.js';
import {
  isParameterText,
  isTemplateText,
  JSON_NAME,
  mayLeadToAccess,
  namesOperation,
  namesTemplate,
} from './signs.js';

export const arm: Format = {
  names: JSON_NAME,
  claims: (text) => isParameterText(text) || isTemplateText(text),
  mayMatter: (text) =>
    mayLeadToAccess(text) ||
    (isParameterText(text) && (namesOperation(text) || namesTemplate(text))),
  load: async () => (await import('./read.js')).readTemplates,
};
