import { posix } from 'node:path';
import { once } from '../../caching/cached.js';
import type { Expression } from '../../evaluator/model.js';
import { object, unknown } from '../../evaluator/values.js';
import { ROLE_TYPE } from '../../roles/look-alikes.js';
import type { Value } from '../../values/value.js';
import { isTrue } from '../../values/value.js';
import { deploymentKeyOf, referenceTo } from './calls.js';
import {
  DEPLOYMENT_TYPE,
  type Declared,
  type Module,
  type ResourceDeclaration,
  type Template,
  wholeType,
} from './template.js';
import {
  copyIndexes,
  entriesUnder,
  itemsUnder,
  lowerValue,
  member,
  type Prefixes,
  textMember,
} from './values.js';

const BESIDE_TEMPLATE =
  /^\[uri\(\s*deployment\(\)\.properties\.templateLink\.uri,\s*'([^']+)'\s*\)\]$/i;
/** The keys of a resource that say how it is declared, not what it is to be. */
const SYNTAX_KEY = /^(type|apiversion|resources|copy|condition|existing|comments)$/i;

interface Context {
  prefixes: Prefixes;
  /** Whether resources have symbolic names, which makes inner scope the default. */
  symbolic: boolean;
  lowerTemplate(document: Value, prefixes: Prefixes): Template;
}

/** Adds the resources of an ARM template, or those inside a resource, to a template. */
export function declareResources(
  template: Template,
  holder: Value,
  context: Context,
  parent?: ResourceDeclaration,
): void {
  const unnamed = itemsUnder(holder, 'resources').map((value) => ({ key: '', value }));
  for (const { key, value } of [...entriesUnder(holder, 'resources'), ...unnamed]) {
    const type = wholeType(textMember(value, 'type') ?? '', parent);
    const existing = isTrue(member(value, 'existing'));
    const writtenName = key
      ? undefined
      : (textMember(value, 'name')?.replace(/^\[+(?!\[)(.*)\]$/s, '$1') ?? type);
    // The name of a role definition is a GUID, and that of a deployment says as little.
    const isUnnamed = ROLE_TYPE.test(type) || DEPLOYMENT_TYPE.test(type);
    const label =
      key || (isUnnamed ? posix.basename(value.span.source.path) : (writtenName ?? type));
    const declared = { ...declaredBy(value, label, context), writtenName };
    const declaration: ResourceDeclaration | Module =
      DEPLOYMENT_TYPE.test(type) && !existing
        ? deploymentOf(value, declared, context)
        : { kind: 'resource', type, existing, parent, ...declared };
    const name = member(value, 'name');
    for (const each of [name && deploymentKeyOf(lowerValue(name, context.prefixes)), key]) {
      const reference = referenceTo('reference', each ?? '');
      // A deployment is often named after what it deploys, and only it has outputs.
      const taken = declaration.kind === 'resource' && template.names.has(reference);
      if (each && !taken) template.names.set(reference, declaration);
    }
    template.resources.push(declaration);
    declareResources(
      template,
      value,
      context,
      declaration.kind === 'resource' ? declaration : undefined,
    );
  }
}

function declaredBy(resource: Value, label: string, { prefixes }: Context): Declared {
  const { span } = resource;
  const [copy, condition] = [member(resource, 'copy'), member(resource, 'condition')];
  const itemNames = ['', textMember(copy, 'name') ?? ''].map((n) => referenceTo('copyindex', n));
  const entries = resource.kind === 'object' ? resource.entries : [];
  const body = once(() =>
    lowerValue(
      object(
        entries.filter(({ key }) => !SYNTAX_KEY.test(key)),
        span,
      ),
      prefixes,
    ),
  );
  return {
    label,
    span,
    body,
    loop: copy && { collection: copyIndexes(copy, prefixes), itemNames },
    condition: condition && lowerValue(condition, prefixes),
  };
}

function deploymentOf(resource: Value, declared: Declared, context: Context): Module {
  const properties = member(resource, 'properties');
  const link = member(properties, 'parameterslink');
  const written = link
    ? unknown('it comes from a linked parameter file', link.span)
    : (member(properties, 'parameters') ?? object([], resource.span));
  const linked = member(properties, 'templatelink');
  return {
    kind: 'module',
    ...declared,
    target: targetOf(properties, context),
    address: ['uri', 'id', 'relativepath'].map((key) => textMember(linked, key)).find(Boolean),
    values: once(() => lowerValue(written, context.prefixes)),
    wrapped: true,
    scope: once(() => scopeOf(resource, context)),
  };
}

/** A deployment's scope, as Bicep would write it. */
function scopeOf(deployment: Value, { prefixes }: Context): Expression | undefined {
  const [group, subscription, scope] = ['resourcegroup', 'subscriptionid', 'scope'].map((key) => {
    const value = member(deployment, key);
    return value && lowerValue(value, prefixes);
  });
  const named = group ?? subscription;
  if (!named) return scope;
  const name = group ? 'resourceGroup' : 'subscription';
  return { kind: 'call', name, args: [named], span: named.span };
}

function targetOf(properties: Value | undefined, context: Context): Module['target'] {
  const { prefixes, symbolic } = context;
  const nested = member(properties, 'template');
  if (nested?.kind === 'object') {
    const scope = textMember(member(properties, 'expressionevaluationoptions'), 'scope');
    const inner = scope ? scope.toLowerCase() === 'inner' : symbolic;
    return context.lowerTemplate(nested, inner ? [''] : [...prefixes, '['.repeat(prefixes.length)]);
  }
  const link = member(properties, 'templatelink');
  const beside = BESIDE_TEMPLATE.exec(textMember(link, 'uri') ?? '')?.[1];
  return textMember(link, 'relativepath') ?? beside ?? '';
}
