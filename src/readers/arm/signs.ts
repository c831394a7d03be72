// What can be told of a file from its text alone, so that few files have to be parsed.

export const BICEP_NAME = /\.bicep(param)?$/i;
export const JSON_NAME = /\.(jsonc?|template)(\.(tpl|tmpl|tftpl|template|j2|in|example|sample))?$/i;

const ROLE_RESOURCE =
  /'Microsoft\.Authorization\/roleDefinitions@[^'\n]*'(?!\s*existing)|"type"\s*:\s*"Microsoft\.Authorization\\?\/roleDefinitions["@]/i;
/** Leaves out what alerts, workflows and schemas have under `actions`: objects, or a bare input. */
const LIST_KEY =
  /actions(?:["']?\s*:|\s*=|(?:'|\\u0027)\s*,)(?!\s*(?:\{(?!\s*"value")|\[\s*[\]{]|createObject|(?:\{\s*"value":\s*)?"\[(?:coalesce\(|tryGet\()*parameters\())/i;
const OPERATION =
  /(?:["']|\\u0027)(?:\*(?:\/\w+)?|\w+\.[\w.*]+\/[\w./]{0,200}(?:\*|\b(?:read|write|delete|action)["'\\]))/i;
const REGISTRY_MODULE = /'(?:br|ts)[:/]/;
const BICEP_LINK = /^[ \t]*(?:module[ \t]+\w+|using)[ \t]+'([^'\n]+)'/gm;
const ARM_LINK = /(?:"relativePath"\s*:\s*"|templateLink\.uri,\s*')([^"'\n]+)/gi;
const JSON_START = /^\s*(?:(?:\/\/[^\r\n]*[\r\n]|\/\*[^*]*\*+(?:[^/*][^*]*\*+)*\/)\s*)*\{(?![{%])/;

export function isTemplateText(text: string): boolean {
  return (
    JSON_START.test(text) &&
    /"resources"\s*:/i.test(text) &&
    /deploymentTemplate\.json|"contentVersion"|"\[(parameters|variables)\(/i.test(text)
  );
}

export function isParameterText(text: string): boolean {
  return (
    JSON_START.test(text) &&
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

export function namesTemplate(parameterText: string): boolean {
  return /"template"\s*:\s*"/.test(parameterText);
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
  const isJson = JSON_START.test(text);
  if (!(isJson ? /templateLink/i : /module|using/).test(text)) return [];
  return Array.from(text.matchAll(isJson ? ARM_LINK : BICEP_LINK), (match) => match[1]);
}
