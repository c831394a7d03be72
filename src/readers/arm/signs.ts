// What can be told of a file from its text alone, so that few files have to be parsed.

import { mayAssignRole, mayQuotePattern, mayWriteRoleData, seemsToDeclareRole } from '../signs.js';

/** How what is sought shows in text. */
export interface Signs {
  /** Whether a template may declare it, or hold data for it. */
  inTemplate(text: string): boolean;
  /** Whether an expression or a data file may be data for it. */
  inData(text: string): boolean;
}

export const BICEP_NAME = /\.bicep(param)?$/i;
export const JSON_NAME = /\.(jsonc?|template)(\.(tpl|tmpl|tftpl|template|j2|in|example|sample))?$/i;

const REGISTRY_MODULE = /'(?:br|ts)[:/]/;
const ROLE_INPUT = /roleDefinitionId/i;
const ASSIGNMENT_TYPE = /(?:Authorization|providers)\\?\/role(?:Assignment|Eligibility)\w*(?:@|")/i;
const LOADS_DATA = /\bload(Json|Yaml)Content\(/;
const BICEP_LINK = /^[ \t]*(?:module[ \t]+\w+|using)[ \t]+'([^'\n]+)'/gm;
const ARM_LINK = /(?:"relativePath"\s*:\s*"|templateLink\.uri,\s*')([^"'\n]+)/gi;
const JSON_START = /^\s*(?:(?:\/\/[^\r\n]*[\r\n]|\/\*[^*]*\*+(?:[^/*][^*]*\*+)*\/)\s*)*\{(?![{%])/;

export function isBicepTemplate(path: string): boolean {
  return /\.bicep$/i.test(path);
}

export function isBicepParameters(path: string): boolean {
  return /\.bicepparam$/i.test(path);
}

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
    !rulesOutParameters(text)
  );
}

/** Whether some of a file's text shows that it is no parameter file. */
export function rulesOutParameters(text: string): boolean {
  return /"resources"\s*:\s*\[|deploymentTemplate\.json/i.test(text);
}

export function namesOperation(text: string): boolean {
  return mayQuotePattern(text) || /["']\*["']/.test(text);
}

export function namesTemplate(parameterText: string): boolean {
  return /"template"\s*:\s*"/.test(parameterText);
}

/** Whether text that cannot be parsed was meant to assign a role. */
export function assignsRole(text: string): boolean {
  return ASSIGNMENT_TYPE.test(text);
}

/** A role is defined here, or may be written here for something that we cannot see. */
export const ROLE_SIGNS: Signs = {
  inData: mayWriteRoleData,
  inTemplate: (text) =>
    seemsToDeclareRole(text) || ROLE_SIGNS.inData(text) || handsOnLoadedData(text),
};

export const ASSIGNMENT_SIGNS: Signs = {
  inData: (text) => mayAssignRole(text) || ROLE_INPUT.test(text),
  inTemplate: (text) => ASSIGNMENT_SIGNS.inData(text) || handsOnLoadedData(text),
};

function handsOnLoadedData(text: string): boolean {
  return !JSON_START.test(text) && REGISTRY_MODULE.test(text) && LOADS_DATA.test(text);
}

/** Whether a role is defined or assigned here, or may be in a template that this one deploys. */
export function mayLeadToAccess(text: string): boolean {
  return (
    ASSIGNMENT_SIGNS.inTemplate(text) || linksIn(text).length > 0 || ROLE_SIGNS.inTemplate(text)
  );
}

/** The modules and linked templates that a file deploys, as written. */
export function linksIn(text: string): string[] {
  const isJson = JSON_START.test(text);
  if (!(isJson ? /templateLink/i : /module|using/).test(text)) return [];
  return Array.from(text.matchAll(isJson ? ARM_LINK : BICEP_LINK), (match) => match[1]);
}
