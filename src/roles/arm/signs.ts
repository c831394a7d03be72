// What can be told of a file from its text alone, so that few files have to be parsed.

export const BICEP_NAME = /\.bicep(param)?$/i;
export const JSON_NAME = /\.(jsonc?|template)(\.(tpl|tmpl|tftpl|template|j2|in|example|sample))?$/i;

const ROLE_RESOURCE =
  /'Microsoft\.Authorization\/roleDefinitions@[^'\n]*'(?!\s*existing)|"type"\s*:\s*"Microsoft\.Authorization\\?\/roleDefinitions["@]/i;
const LIST_KEY = /\b(?:not)?_?(?:data)?_?actions(?:["']|\\u0027)?\s*[:,=]/i;
const OPERATION =
  /(?:["']|\\u0027)(?:\*(?:\/\w+)?|\w+\.[\w.*]+\/[\w./]{0,200}(?:\*|\b(?:read|write|delete|action)["'\\]))/i;
const REGISTRY_MODULE = /'(?:br|ts)[:/]/;
const LINK =
  /^[ \t]*(?:module\s+\w+|using)\s+'([^'\n]+)'|"relativePath"\s*:\s*"([^"\n]+)"|templateLink\.uri,\s*'([^'\n]+)'/gim;

export function isTemplateText(text: string): boolean {
  return (
    /^\s*(\{(?![{%])|\/[/*])/.test(text) &&
    /"resources"\s*:/i.test(text) &&
    /deploymentTemplate\.json|"contentVersion"|"\[(parameters|variables)\(/i.test(text)
  );
}

export function isParameterText(text: string): boolean {
  return (
    /^\s*(\{(?![{%])|\/[/*])/.test(text) &&
    /deploymentParameters\.json|"contentVersion"|^\s*\{\s*"parameters"\s*:/i.test(text) &&
    /"parameters"\s*:/i.test(text) &&
    !/"resources"\s*:\s*\[|deploymentTemplate\.json/i.test(text)
  );
}

export function definesRole(text: string): boolean {
  return ROLE_RESOURCE.test(text);
}

export function namesOperation(text: string): boolean {
  return OPERATION.test(text);
}

/** Whether a role is defined here, or may be written here for something that we cannot see. */
export function mayHoldRole(text: string): boolean {
  if (definesRole(text)) return true;
  const handsOn = REGISTRY_MODULE.test(text);
  if (LIST_KEY.test(text)) return handsOn || namesOperation(text);
  return handsOn && /\bload(Json|Yaml)Content\(/.test(text);
}

/** The modules and linked templates that a file deploys, as written. */
export function linksIn(text: string): string[] {
  return Array.from(text.matchAll(LINK), (match) => match[1] ?? match[2] ?? match[3]);
}
