import type { Format } from '../format.js';
import { mayDefineRole, mayHoldRoleData, mayRunAssignment } from '../signs.js';
import { yaml } from '../yaml/format.js';

export const POWERSHELL_NAME = /\.psm?1(\.\w+)?$/i;
const STEP = /^[ \t-]*(run|script|inlineScript|inline|bash|pwsh|powershell)[ \t]*:/im;

const mayMatter = (text: string): boolean =>
  mayDefineRole(text) || mayRunAssignment(text) || mayHoldRoleData(text);

export const script: Format = {
  names: /\.(sh|bash|zsh|ksh|azcli|ps1|psm1)(\.(tpl|tmpl|tftpl|template|j2|in|example|sample))?$/i,
  mayMatter,
  load: async () => (await import('./read.js')).readScripts,
};

/** YAML with steps that run scripts. It is read as YAML too, so it goes before that format. */
export const pipeline: Format = {
  names: yaml.names,
  claims: (text) => STEP.test(text),
  mayMatter,
  load: async () => (await import('./pipeline.js')).readPipelines,
};
