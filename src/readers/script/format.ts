import type { Format } from '../format.js';
import { yaml } from '../yaml/format.js';

const LIST = /actions[\s"'`\\\u201d]{0,8}[:=]|\.(not)?(data)?actions\b/i;
const AZURE = /role[\s_]*definition|assignablescopes|(not|data)actions|microsoft\.\w*[/*]|\*\/\w/i;
const STEP = /^[ \t-]*(run|script|inlineScript|inline|bash|pwsh|powershell)[ \t]*:/im;

const mayHoldRole = (text: string): boolean =>
  (LIST.test(text) && AZURE.test(text)) || /New-Az(ureRm)?RoleDefinition/i.test(text);

export const script: Format = {
  names: /\.(sh|bash|zsh|ksh|azcli|ps1|psm1)(\.(tpl|tmpl|tftpl|template|j2|in|example|sample))?$/i,
  claims: mayHoldRole,
  load: async () => (await import('./read.js')).readScripts,
};

/** YAML with steps that run scripts. It is read as YAML too, so it goes before that format. */
export const pipeline: Format = {
  names: yaml.names,
  claims: (text) => mayHoldRole(text) && STEP.test(text),
  load: async () => (await import('./pipeline.js')).readPipelines,
};
