// A role written out as a file that can be deployed.
import { jsonText } from '../report/json.js';

export interface NewRole {
  name: string;
  description: string;
  actions: string[];
  dataActions: string[];
  /** Never empty. The role is defined at the first. */
  scopes: string[];
}

export const ROLE_WRITERS = { json, terraform, bicep };
export type RoleLanguage = keyof typeof ROLE_WRITERS;

const UNSEEN = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]|#(?=#(?:vso)?\[)/giu;

/** The shape that `az role definition create` takes. */
function json({ name, description, actions, dataActions, scopes }: NewRole): string {
  return jsonText({
    Name: name,
    IsCustom: true,
    Description: description,
    Actions: actions,
    NotActions: [],
    DataActions: dataActions,
    NotDataActions: [],
    AssignableScopes: scopes,
  });
}

function terraform({ name, description, actions, dataActions, scopes }: NewRole): string {
  const list = (key: string, items: string[], indent: string): string[] =>
    items.length === 0
      ? []
      : [`${indent}${key} = [`, ...items.map((item) => `${indent}  ${hcl(item)},`), `${indent}]`];
  return lines([
    `resource "azurerm_role_definition" "${identifier(name)}" {`,
    `  name        = ${hcl(name)}`,
    `  scope       = ${hcl(scopes[0])}`,
    `  description = ${hcl(description)}`,
    '',
    '  permissions {',
    ...list('actions', actions, '    '),
    ...list('data_actions', dataActions, '    '),
    '  }',
    '',
    ...list('assignable_scopes', scopes, '  '),
    '}',
  ]);
}

function bicep({ name, description, actions, dataActions, scopes }: NewRole): string {
  const list = (key: string, items: string[], indent: string): string[] =>
    items.length === 0
      ? []
      : [`${indent}${key}: [`, ...items.map((item) => `${indent}  ${quoted(item)}`), `${indent}]`];
  const level = /^\/providers\//i.test(scopes[0]) ? 'managementGroup' : 'subscription';
  return lines([
    `targetScope = '${level}'`,
    '',
    `resource ${identifier(name)} 'Microsoft.Authorization/roleDefinitions@2022-04-01' = {`,
    `  name: guid(${level}().id, ${quoted(name)})`,
    '  properties: {',
    `    roleName: ${quoted(name)}`,
    `    description: ${quoted(description)}`,
    "    type: 'CustomRole'",
    '    permissions: [',
    '      {',
    ...list('actions', actions, '        '),
    ...list('dataActions', dataActions, '        '),
    '      }',
    '    ]',
    ...list('assignableScopes', scopes, '    '),
    '  }',
    '}',
  ]);
}

function lines(all: string[]): string {
  return `${all.join('\n')}\n`;
}

/** Valid in both languages, and never one of their keywords or functions. */
function identifier(name: string): string {
  const words = name.toLowerCase().match(/[a-z\d]+/g) ?? [];
  return ['role', ...words.filter((word) => word !== 'role')].join('_').slice(0, 100);
}

function hcl(text: string): string {
  const escaped = text
    .replace(/["\\]/g, '\\$&')
    // Terraform escapes `${` as `$${` and `%{` as `%%{`, which fails after another `$` or `%`.
    .replace(/[$%]+(?=\{)/g, (signs) =>
      signs.length === 1 ? signs + signs : signs.replace(/./g, hclEscape),
    )
    .replace(UNSEEN, hclEscape);
  return `"${escaped}"`;
}

function hclEscape(character: string): string {
  const hex = hexOf(character);
  return hex.length > 4 ? `\\U${hex.padStart(8, '0')}` : `\\u${hex.padStart(4, '0')}`;
}

function quoted(text: string): string {
  const escaped = text
    .replace(/['\\]|\$(?=\{)/g, '\\$&')
    .replace(UNSEEN, (character) => `\\u{${hexOf(character)}}`);
  return `'${escaped}'`;
}

function hexOf(character: string): string {
  return (character.codePointAt(0) ?? 0).toString(16);
}
