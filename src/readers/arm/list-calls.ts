import { evaluate } from '../../evaluator/evaluate.js';
import type { Expression, Scope } from '../../evaluator/model.js';
import { mapOptions } from '../../evaluator/values.js';
import type { Resource } from '../../resources/resource.js';
import type { Value } from '../../values/value.js';
import type { Instance } from './model.js';
import { partsIn } from './parts.js';
import { referenceToResource, resourceMeantBy } from './references.js';

/** Each asks Azure to carry out the action of that name on its first argument. */
const LIST_FUNCTION = /^(?:az\.)?(list\w*|getSecret)$/i;

/** The calls such as `listKeys()` within an expression. `owner` is the address of what holds it. */
export function listCallsIn(expression: Expression, scope: Scope, owner: string): Resource[] {
  return partsIn(expression).flatMap((part): Resource[] => {
    const type = part.kind === 'call' ? LIST_FUNCTION.exec(part.name)?.[1] : undefined;
    if (part.kind !== 'call' || !type || part.args.length === 0) return [];
    const label = `${type}()`;
    return [
      {
        tool: 'arm',
        kind: 'command',
        type,
        label,
        address: owner ? `${owner}.${label}` : label,
        span: part.span,
        argument: (name) =>
          name === 'resource' ? subjectOf(part.args[0] as Expression, scope) : undefined,
        argumentNames: () => ['resource'],
      },
    ];
  });
}

function subjectOf(written: Expression, scope: Scope): Value {
  const { span } = written;
  return mapOptions(evaluate(written, scope), (given) => {
    if (given.kind === 'unknown' && given.refersTo) return given;
    const declared = resourceMeantBy(given, written, scope, span);
    return declared ? referenceToResource(declared, [], span) : given;
  });
}

/** Those in a template's variables, defaults and outputs. */
export function listCallsOutsideResources({ template, scope, address }: Instance): Resource[] {
  const named = [...template.names.values()].flatMap((declaration) => {
    if (declaration.kind === 'variable') return [declaration.value];
    return (declaration.kind === 'parameter' && declaration.defaultValue) || [];
  });
  const outputs = [...template.outputs.values()].map((output) => output());
  return [...named, ...outputs].flatMap((expression) => listCallsIn(expression, scope, address));
}
