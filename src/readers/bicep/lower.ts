import { constant, literal } from '../../evaluator/expression.js';
import type { Expression, Property } from '../../evaluator/model.js';
import { object, unknown } from '../../evaluator/values.js';
import type { Level } from '../../resources/resource.js';
import { ROLE_TYPE } from '../../roles/look-alikes.js';
import { lineAt, type Source, textOf, wholeOf } from '../../source/source.js';
import { propertyAt, propertyOf } from '../arm/arguments.js';
import { literalText } from '../arm/expression.js';
import { assignsRole, isBicepParameters } from '../arm/signs.js';
import {
  DEPLOYMENT_TYPE,
  type Declared,
  emptyTemplate,
  type Module,
  type ResourceDeclaration,
  type Template,
  wholeType,
} from '../arm/template.js';
import { seemsToBeRoleData, seemsToDeclareRole } from '../signs.js';
import { parseBicep, type Statement } from './parse.js';
import type { TypeOutline } from './types.js';

const TARGET_SCOPES = new Map<string, Level>([
  ['tenant', 'root'],
  ['managementGroup', 'management-group'],
  ['subscription', 'subscription'],
  ['resourceGroup', 'resource-group'],
]);

/** The template that a `.bicep` or `.bicepparam` file stands for. */
export function lowerBicep(source: Source): Template {
  const template = emptyTemplate(wholeOf(source));
  const statements = parseBicep(source);
  const types = new Map(statements.filter(is('type')).map(({ name, type }) => [name, type]));
  const targetScope = literalText(statements.find(is('targetScope'))?.value);
  template.level = TARGET_SCOPES.get(targetScope ?? 'resourceGroup');
  for (const statement of statements) {
    const { error } = statement;
    declare(template, statement, types);
    if (!error) continue;
    const { span, message, code } = error;
    if (seemsToDeclareRole(code) || seemsToBeRoleData(code))
      template.unreadable.push({ span, message });
    else if (assignsRole(code)) template.unreadable.push({ span, message, onlyAssigns: true });
    else template.otherErrors.push({ span, message });
  }
  if (isBicepParameters(source.path)) assign(template, statements);
  return template;
}

function is(keyword: string): (statement: Statement) => boolean {
  return (statement) => statement.keyword === keyword;
}

type Types = Map<string | undefined, TypeOutline | undefined>;

function declare(template: Template, statement: Statement, types: Types): void {
  const { keyword, name = '', target = '', span } = statement;
  const value = valueIn(statement);
  if (keyword === 'var' && value) template.names.set(name, { kind: 'variable', name, value });
  if (keyword === 'output' && value) template.outputs.set(name.toLowerCase(), () => value);
  if (keyword === 'func' && value) {
    template.functions.set(name, { parameters: statement.parameters ?? [], body: value });
  }
  if (keyword === 'resource') declareResource(template, statement);
  if (keyword === 'module') declareModule(template, statement);
  if (keyword === 'param') {
    const implied = isNullable(statement.type, types) ? literal(null, span) : undefined;
    const allowed = statement.type?.alias === 'string' ? allowedBy(statement) : undefined;
    template.names.set(name, { kind: 'parameter', name, defaultValue: value ?? implied, allowed });
  }
  for (const { exported, local } of statement.imports ?? []) {
    template.names.set(local, { kind: 'import', path: target, name: exported });
  }
}

/** A declaration that cannot be parsed is unknown, which matters only if a role needs it. */
function valueIn({ value, error }: Pick<Statement, 'value' | 'error'>): Expression | undefined {
  if (!error) return value;
  const line = lineAt(error.span.source, error.span.start);
  return constant(unknown(`line ${line} cannot be parsed: ${error.message}`, error.span));
}

function isNullable(type: TypeOutline | undefined, types: Types): boolean {
  const seen = new Set<TypeOutline>();
  for (let at = type; at && !seen.has(at); at = at.alias ? types.get(at.alias) : undefined) {
    if (at.nullable) return true;
    seen.add(at);
  }
  return false;
}

function allowedBy({ decorators }: Statement): Expression | undefined {
  const call = decorators.find((d) => d.kind === 'call' && /^(sys\.)?allowed$/.test(d.name));
  const values = call?.kind === 'call' ? call.args[0] : undefined;
  return values?.kind === 'list' ? values : undefined;
}

type ResourceStatement = Omit<Statement, 'keyword' | 'decorators'>;

function declareModule(template: Template, statement: Statement): void {
  const { target = '', error, span } = statement;
  const declared = declaredBy(statement, statement.name ?? '');
  const body = declared.body();
  const values = error ? body : (propertyOf(body, 'params') ?? constant(object([], span)));
  const scope = error ? undefined : propertyOf(body, 'scope');
  const module: Module = {
    kind: 'module',
    ...declared,
    target,
    address: target,
    values: () => values,
    scope: () => scope,
  };
  template.names.set(module.label, module);
  template.resources.push(module);
}

function declareResource(
  template: Template,
  statement: ResourceStatement,
  parent?: ResourceDeclaration,
): void {
  const { name = '', target = '', existing, error, span } = statement;
  const declared = declaredBy(statement, parent ? `${parent.label}::${name}` : name);
  // A child is deployed only with its parent.
  const [left, right] = [parent?.existing ? undefined : parent?.condition, declared.condition];
  declared.condition =
    left && right ? { kind: 'binary', operator: '&&', left, right, span } : (left ?? right);
  const type = wholeType(target, parent);
  const resource: ResourceDeclaration = { kind: 'resource', type, existing, parent, ...declared };
  template.names.set(resource.label, resource);
  // Within its parent, a child also goes by its own name.
  if (!template.names.has(name)) template.names.set(name, resource);
  if (DEPLOYMENT_TYPE.test(type) && !existing && !error && !deploysNothing(declared.body())) {
    const values = propertyOf(declared.body(), 'properties') ?? constant(object([], span));
    template.resources.push({ kind: 'module', ...declared, target: '', values: () => values });
  } else if (!error || !ROLE_TYPE.test(type)) {
    // A role definition that cannot be parsed is left out, since it is reported as unreadable.
    template.resources.push(resource);
  }
  for (const child of statement.children ?? []) declareResource(template, child, resource);
}

/** Many modules count their use with a deployment of an empty template. */
function deploysNothing(deployment: Expression): boolean {
  const resources = propertyAt(deployment, 'properties.template.resources');
  if (resources?.kind !== 'list' || resources.items.length > 0) return false;
  // Azure evaluates the template's strings, and one may call `listKeys()` or its kin.
  return !/'\[[^\n]{0,1000}\blist\w*\s*\(/i.test(textOf(deployment.span));
}

function declaredBy(statement: ResourceStatement, label: string): Declared {
  const { span, condition } = statement;
  const value = valueIn(statement) as Expression;
  if (value.kind !== 'for') return { label, span, condition, body: () => value };
  const { collection, itemName, indexName, filter, body } = value;
  const loop = { collection, itemNames: [itemName], indexName };
  return { label, span, loop, condition: filter, body: () => body };
}

function assign(template: Template, statements: Statement[]): void {
  const entries = statements.filter(is('param')).map((statement): Property => {
    const { name = '', span } = statement;
    const value = valueIn(statement) ?? constant(unknown(`${name} is given no value`, span));
    template.names.set(name, { kind: 'variable', name, value });
    return { kind: 'property', key: literal(name, span), value: { kind: 'name', name, span } };
  });
  template.assignments = {
    values: { kind: 'object', entries, span: template.span },
    using: statements.find(is('using'))?.target,
    base: statements.find(is('extends'))?.target,
  };
}
