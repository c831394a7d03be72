import { posix } from 'node:path';
import { constant, type Expression, literal } from '../../evaluator/expression.js';
import { object, unknown } from '../../evaluator/values.js';
import type { Source } from '../../source/source.js';
import type { Entry, Value } from '../../values/value.js';
import { seemsToDefineRole } from '../documents.js';
import { deploymentKeyOf, referenceTo } from './calls.js';
import { literalText } from './expression.js';
import { parseArmJson } from './parse.js';
import { definesRole, isParameterText, namesOperation } from './signs.js';
import { emptyTemplate, type Module, type Repetition, type Template, wholeOf } from './template.js';
import {
  copyIndexes,
  lowerCopy,
  lowerEntries,
  lowerValue,
  member,
  type Prefixes,
  textMember,
  unwrapped,
} from './values.js';

const ROLE_TYPE = /^Microsoft\.Authorization\/roleDefinitions(@|$)/i;
const DEPLOYMENT_TYPE = /^Microsoft\.Resources\/deployments(@|$)/i;
const BESIDE_TEMPLATE =
  /^\[uri\(\s*deployment\(\)\.properties\.templateLink\.uri,\s*'([^']+)'\s*\)\]$/i;

/** The template that an ARM template or a JSON parameter file stands for. */
export function lowerArm(source: Source): Template {
  const { text } = source;
  const { values, error } = parseArmJson(source);
  const template = emptyTemplate(wholeOf(source));
  const [document] = values;
  if (error) {
    const matters = definesRole(text) || seemsToDefineRole(text);
    if (matters || (isParameterText(text) && namesOperation(text))) template.unreadable.push(error);
    return template;
  }
  if (!document) return template;
  if (isTemplate(document)) return lowerTemplate(document, ['']);
  const parameters = member(document, 'parameters');
  if (parameters && isParameterText(text)) {
    const using = textMember(member(document, 'metadata'), 'template');
    return { ...template, assignments: { values: constant(unwrapped(parameters)), using } };
  }
  const rest = constant(withoutTemplates(document, template));
  return { ...template, names: new Map([['', { kind: 'variable', name: 'value', value: rest }]]) };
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
    const values = constant(nothing);
    const target = lowerTemplate(value, ['']);
    holder.resources.push({ kind: 'module', label: 'template', span, target, values });
    return nothing;
  }
  const again = (inner: Value): Value => withoutTemplates(inner, holder);
  if (value.kind === 'list') return { ...value, items: value.items.map(again) };
  if (value.kind !== 'object') return value;
  return { ...value, entries: value.entries.map((e) => ({ ...e, value: again(e.value) })) };
}

function entriesUnder(value: Value | undefined, key: string): Entry[] {
  const found = member(value, key);
  return found?.kind === 'object' ? found.entries : [];
}

function itemsUnder(value: Value | undefined, key: string): Value[] {
  const found = member(value, key);
  return found?.kind === 'list' ? found.items : [];
}

function lowerTemplate(document: Value, prefixes: Prefixes): Template {
  const template = emptyTemplate(document.span);
  template.seesOuterScope = prefixes.length > 1;
  declareParameters(template, document, prefixes);
  const variables = member(document, 'variables');
  for (const { key, value } of variables?.kind === 'object'
    ? lowerEntries(variables, prefixes)
    : []) {
    const name = literalText(key) ?? '';
    const reference = referenceTo('variables', name, prefixes.at(-1));
    template.names.set(reference, { kind: 'variable', name, value });
  }
  for (const { key, value: output } of entriesUnder(document, 'outputs')) {
    const [value, copy] = [member(output, 'value'), member(output, 'copy')];
    if (value) template.outputs.set(key.toLowerCase(), lowerValue(value, prefixes));
    else if (copy) template.outputs.set(key.toLowerCase(), lowerCopy(copy, '', prefixes));
  }
  for (const group of itemsUnder(document, 'functions')) declareFunctions(template, group);
  const symbolic = member(document, 'resources')?.kind === 'object';
  declareResources(template, document, { prefixes, symbolic });
  return template;
}

function declareParameters(template: Template, document: Value, prefixes: Prefixes): void {
  const lowered = (value: Value | undefined): Expression | undefined =>
    value && lowerValue(value, prefixes);
  for (const { key: name, value } of entriesUnder(document, 'parameters')) {
    const definition = textMember(value, '$ref')?.replace('#/definitions/', '').toLowerCase();
    const types = [value, member(member(document, 'definitions'), definition ?? '')];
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

function isTrue(value: Value | undefined): boolean {
  return value?.kind === 'scalar' && value.value === true;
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

interface Context {
  prefixes: Prefixes;
  /** Whether resources have symbolic names, which makes inner scope the default. */
  symbolic: boolean;
}

function declareResources(template: Template, parent: Value, context: Context): void {
  const unnamed = itemsUnder(parent, 'resources').map((value) => ({ key: '', value }));
  for (const { key, value } of [...entriesUnder(parent, 'resources'), ...unnamed]) {
    const { span } = value;
    const type = textMember(value, 'type') ?? '';
    const label = key || posix.basename(span.source.path);
    declareResources(template, value, context);
    if (isTrue(member(value, 'existing'))) continue;
    if (ROLE_TYPE.test(type)) {
      const written = member(value, 'properties') ?? object([], span);
      const properties = lowerValue(written, context.prefixes);
      template.resources.push({
        kind: 'role',
        label,
        span,
        properties,
        ...repetitionOf(value, context),
      });
    } else if (DEPLOYMENT_TYPE.test(type)) {
      const module = deploymentOf(value, label, context);
      const name = member(value, 'name');
      const written = name && deploymentKeyOf(lowerValue(name, context.prefixes));
      for (const each of [written, key]) {
        if (each) template.names.set(referenceTo('reference', each), module);
      }
      template.resources.push(module);
    }
  }
}

function repetitionOf(resource: Value, { prefixes }: Context): Repetition {
  const [copy, condition] = [member(resource, 'copy'), member(resource, 'condition')];
  const itemNames = ['', textMember(copy, 'name') ?? ''].map((n) => referenceTo('copyindex', n));
  return {
    loop: copy && { collection: copyIndexes(copy, prefixes), itemNames },
    condition: condition && lowerValue(condition, prefixes),
  };
}

function deploymentOf(resource: Value, label: string, context: Context): Module {
  const { span } = resource;
  const properties = member(resource, 'properties');
  const link = member(properties, 'parameterslink');
  const written = link
    ? unknown('it comes from a linked parameter file', link.span)
    : (member(properties, 'parameters') ?? object([], span));
  return {
    kind: 'module',
    label,
    span,
    target: targetOf(properties, context),
    values: lowerValue(written, context.prefixes),
    wrapped: true,
    ...repetitionOf(resource, context),
  };
}

function targetOf(
  properties: Value | undefined,
  { prefixes, symbolic }: Context,
): Module['target'] {
  const nested = member(properties, 'template');
  if (nested?.kind === 'object') {
    const scope = textMember(member(properties, 'expressionevaluationoptions'), 'scope');
    const inner = scope ? scope.toLowerCase() === 'inner' : symbolic;
    return lowerTemplate(nested, inner ? [''] : [...prefixes, '['.repeat(prefixes.length)]);
  }
  const link = member(properties, 'templatelink');
  const beside = BESIDE_TEMPLATE.exec(textMember(link, 'uri') ?? '')?.[1];
  return textMember(link, 'relativepath') ?? beside ?? '';
}
