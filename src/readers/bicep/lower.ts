import { constant, type Expression, literal, type Property } from '../../evaluator/expression.js';
import { object, unknown } from '../../evaluator/values.js';
import { lineAt, type Source } from '../../source/source.js';
import { definesRole } from '../arm/signs.js';
import { emptyTemplate, type Repetition, type Template, wholeOf } from '../arm/template.js';
import { seemsToDefineRole } from '../documents.js';
import { parseBicep, type Statement } from './parse.js';
import type { TypeOutline } from './types.js';

const ROLE_TYPE = /^Microsoft\.Authorization\/roleDefinitions@/i;
const DEPLOYMENT_TYPE = /^Microsoft\.Resources\/deployments@/i;

/** The template that a `.bicep` or `.bicepparam` file stands for. */
export function lowerBicep(source: Source): Template {
  const template = emptyTemplate(wholeOf(source));
  const statements = parseBicep(source);
  const types = new Map(statements.filter(is('type')).map(({ name, type }) => [name, type]));
  for (const statement of statements) {
    const { error } = statement;
    declare(template, statement, types);
    if (!error || !(definesRole(error.code) || seemsToDefineRole(error.code))) continue;
    template.unreadable.push({ span: error.span, message: error.message });
  }
  if (/\.bicepparam$/i.test(source.path)) assign(template, statements);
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
  if (keyword === 'output' && value) template.outputs.set(name.toLowerCase(), value);
  if (keyword === 'func' && value) {
    template.functions.set(name, { parameters: statement.parameters ?? [], body: value });
  }
  if (keyword === 'resource' || keyword === 'module') declareResource(template, statement);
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
function valueIn({ value, error }: Statement): Expression | undefined {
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

function declareResource(template: Template, statement: Statement): void {
  const { keyword, name: label = '', target = '', existing, error, span } = statement;
  const { body, ...repetition } = repetitionOf(statement);
  const common = { label, span, ...repetition };
  if (keyword === 'module') {
    const values = error ? body : propertyOf(body, 'params');
    const module = { kind: 'module', target, values, ...common } as const;
    template.names.set(label, module);
    template.resources.push(module);
    return;
  }
  template.symbols.add(label);
  if (existing || error) return;
  const properties = propertyOf(body, 'properties');
  if (ROLE_TYPE.test(target)) template.resources.push({ kind: 'role', properties, ...common });
  if (DEPLOYMENT_TYPE.test(target)) {
    template.resources.push({ kind: 'module', target: '', values: properties, ...common });
  }
}

function repetitionOf(statement: Statement): Repetition & { body: Expression } {
  const value = valueIn(statement) as Expression;
  if (value.kind !== 'for') return { condition: statement.condition, body: value };
  const { collection, itemName, indexName, filter, body } = value;
  return { loop: { collection, itemNames: [itemName], indexName }, condition: filter, body };
}

/** One property of a body, without the work of evaluating the others. */
function propertyOf(body: Expression, name: string): Expression {
  const { span } = body;
  if (body.kind !== 'object' || body.entries.some((entry) => entry.kind === 'spread')) {
    return { kind: 'access', target: body, key: literal(name, span), safe: true, span };
  }
  const property = (body.entries as Property[]).find(
    ({ key }) =>
      key.kind === 'value' && key.value.kind === 'string' && key.value.value.toLowerCase() === name,
  );
  return property?.value ?? constant(object([], span));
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
