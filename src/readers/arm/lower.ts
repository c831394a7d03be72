import { once } from '../../caching/cached.js';
import { constant, literal } from '../../evaluator/expression.js';
import type { Expression } from '../../evaluator/model.js';
import { object } from '../../evaluator/values.js';
import type { Level } from '../../resources/resource.js';
import type { Source } from '../../source/source.js';
import { wholeOf } from '../../source/source.js';
import type { Value } from '../../values/value.js';
import { isTrue } from '../../values/value.js';
import { seemsToBeRoleData, seemsToDeclareRole } from '../signs.js';
import { referenceTo } from './calls.js';
import { literalText } from './expression.js';
import { declareResources } from './lower-resources.js';
import { parseArmJson } from './parse.js';
import { assignsRole, isParameterText, namesOperation } from './signs.js';
import { emptyTemplate, type Template } from './template.js';
import {
  entriesUnder,
  itemsUnder,
  lowerCopy,
  lowerEntries,
  lowerValue,
  member,
  type Prefixes,
  textMember,
  unwrapped,
} from './values.js';

const SCHEMA_LEVELS: [RegExp, Level][] = [
  [/tenantDeploymentTemplate/i, 'root'],
  [/managementGroupDeploymentTemplate/i, 'management-group'],
  [/subscriptionDeploymentTemplate/i, 'subscription'],
  [/deploymentTemplate/i, 'resource-group'],
];

/** The template that an ARM template or a JSON parameter file stands for. */
export function lowerArm(source: Source): Template {
  const { text } = source;
  const { values, error } = parseArmJson(source);
  const template = emptyTemplate(wholeOf(source));
  const [document] = values;
  if (error) {
    const matters = seemsToDeclareRole(text) || seemsToBeRoleData(text);
    if (matters || (isParameterText(text) && namesOperation(text))) template.unreadable.push(error);
    else if (assignsRole(text)) template.unreadable.push({ ...error, onlyAssigns: true });
    else template.otherErrors.push(error);
    return template;
  }
  if (!document) return template;
  if (isTemplate(document)) return { ...lowerTemplate(document, ['']), level: levelOf(document) };
  const parameters = member(document, 'parameters');
  if (parameters && isParameterText(text)) {
    const using = textMember(member(document, 'metadata'), 'template');
    return { ...template, assignments: { values: constant(unwrapped(parameters)), using } };
  }
  const rest = constant(withoutTemplates(document, template));
  return { ...template, names: new Map([['', { kind: 'variable', name: 'value', value: rest }]]) };
}

/** Azure does not look at the schema of a nested template. */
function levelOf(document: Value): Level | undefined {
  const schema = textMember(document, '$schema') ?? '';
  return SCHEMA_LEVELS.find(([name]) => name.test(schema))?.[1];
}

function isTemplate(value: Value): boolean {
  const resources = member(value, 'resources');
  if (resources?.kind !== 'list' && resources?.kind !== 'object') return false;
  const keys = ['$schema', 'contentversion', 'parameters', 'variables'];
  return keys.some((key) => member(value, key));
}

/** A policy, a blueprint or a template spec holds templates. They move to `holder`. */
function withoutTemplates(value: Value, holder: Template): Value {
  const { span } = value;
  if (isTemplate(value)) {
    const nothing = object([], span);
    const values = (): Expression => constant(nothing);
    const target = lowerTemplate(value, ['']);
    holder.resources.push({
      kind: 'module',
      label: 'template',
      span,
      target,
      values,
      body: values,
    });
    return nothing;
  }
  const again = (inner: Value): Value => withoutTemplates(inner, holder);
  if (value.kind === 'list') return { ...value, items: value.items.map(again) };
  if (value.kind !== 'object') return value;
  return { ...value, entries: value.entries.map((e) => ({ ...e, value: again(e.value) })) };
}

function lowerTemplate(document: Value, prefixes: Prefixes): Template {
  const template = emptyTemplate(document.span);
  declareParameters(template, document, prefixes);
  const variables = member(document, 'variables');
  for (const property of variables?.kind === 'object' ? lowerEntries(variables, prefixes) : []) {
    const name = literalText(property.key) ?? '';
    template.names.set(referenceTo('variables', name, prefixes.at(-1)), {
      kind: 'variable',
      name,
      get value() {
        return property.value;
      },
    });
  }
  for (const { key, value: output } of entriesUnder(document, 'outputs')) {
    const [value, copy] = [member(output, 'value'), member(output, 'copy')];
    const lower = value
      ? () => lowerValue(value, prefixes)
      : copy && (() => lowerCopy(copy, '', prefixes));
    if (lower) template.outputs.set(key.toLowerCase(), once(lower));
  }
  for (const group of itemsUnder(document, 'functions')) declareFunctions(template, group);
  const symbolic = member(document, 'resources')?.kind === 'object';
  declareResources(template, document, { prefixes, symbolic, lowerTemplate: lowerOnRequest });
  return template;
}

/** Few nested templates are entered, and their text tells which. */
function lowerOnRequest(document: Value, prefixes: Prefixes): Template {
  const lowered = once(() => lowerTemplate(document, prefixes));
  return {
    span: document.span,
    seesOuterScope: prefixes.length > 1,
    unreadable: [],
    otherErrors: [],
    get names() {
      return lowered().names;
    },
    get functions() {
      return lowered().functions;
    },
    get outputs() {
      return lowered().outputs;
    },
    get resources() {
      return lowered().resources;
    },
  };
}

function declareParameters(template: Template, document: Value, prefixes: Prefixes): void {
  const lowered = (value: Value | undefined): Expression | undefined =>
    value && lowerValue(value, prefixes);
  for (const { key: name, value } of entriesUnder(document, 'parameters')) {
    const definition = textMember(value, '$ref')?.replace('#/definitions/', '').toLowerCase();
    const types = [
      value,
      definition ? member(member(document, 'definitions'), definition) : undefined,
    ];
    const nullable = types.some((type) => isTrue(member(type, 'nullable')));
    const isString = textMember(value, 'type')?.toLowerCase() === 'string';
    template.names.set(referenceTo('parameters', name, prefixes.at(-1)), {
      kind: 'parameter',
      name,
      defaultValue:
        lowered(member(value, 'defaultvalue')) ??
        (nullable ? literal(null, value.span) : undefined),
      allowed: isString ? lowered(member(value, 'allowedvalues')) : undefined,
    });
  }
}

function declareFunctions(template: Template, group: Value): void {
  for (const { key, value } of entriesUnder(group, 'members')) {
    const body = member(member(value, 'output'), 'value');
    const parameters = itemsUnder(value, 'parameters').map((parameter) =>
      referenceTo('parameters', textMember(parameter, 'name') ?? ''),
    );
    const name = `${textMember(group, 'namespace')}.${key}`.toLowerCase();
    if (body) template.functions.set(name, { parameters, body: lowerValue(body, ['']) });
  }
}
