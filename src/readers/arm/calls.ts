import { distribute } from '../../evaluator/data.js';
import { evaluate } from '../../evaluator/evaluate.js';
import { constant, literal } from '../../evaluator/expression.js';
import type { Expression, Operator } from '../../evaluator/model.js';
import { failure, unknown } from '../../evaluator/values.js';
import { type Span, textOf } from '../../source/source.js';
import { literalText } from './expression.js';

// Much that is syntax in Bicep is a function in ARM. Here those become the same expressions.

const OPERATORS = new Map<string, Operator>(
  Object.entries({
    and: '&&',
    or: '||',
    coalesce: '??',
    equals: '==',
    less: '<',
    lessorequals: '<=',
    greater: '>',
    greaterorequals: '>=',
    add: '+',
    sub: '-',
    mul: '*',
    div: '/',
    mod: '%',
  } as const),
);

/** The name under which a template keeps a parameter, a variable, a loop or a deployment. */
export function referenceTo(kind: string, name: string, prefix: string = ''): string {
  return `${prefix}${kind}('${name.toLowerCase()}')`;
}

/** `prefix` tells a nested template's own names from those of the template around it. */
export function lowerCall(
  name: string,
  args: Expression[],
  span: Span,
  prefix: string,
): Expression {
  const folded = name.toLowerCase();
  const operator = OPERATORS.get(folded);
  if (operator && args.length > 0) {
    return args.reduce((left, right) => ({ kind: 'binary', operator, left, right, span }));
  }
  return (
    lowerReference(folded, args, span, prefix) ??
    lowerSyntax(folded, args, span) ?? { kind: 'call', name, args, span }
  );
}

function lowerReference(
  name: string,
  args: Expression[],
  span: Span,
  prefix: string,
): Expression | undefined {
  const named = (key: string, own: string = prefix): Expression => ({
    kind: 'name',
    name: referenceTo(name, key, own),
    span,
  });
  const key = literalText(args[0]);
  if (name === 'copyindex') {
    const right = args[key === undefined ? 0 : 1] ?? literal(0, span);
    return { kind: 'binary', operator: '+', left: named(key ?? '', ''), right, span };
  }
  if (args.length === 0) return undefined;
  if (name === 'lambdavariables') return named(key ?? '', '');
  if (name !== 'parameters' && name !== 'variables') return undefined;
  if (key !== undefined) return named(key);
  return {
    kind: 'native',
    span,
    evaluate: (scope) =>
      distribute([evaluate(args[0], scope)], span, ([computed]) =>
        computed.kind === 'string'
          ? evaluate(named(computed.value), scope)
          : failure('its name is not text', span),
      ),
  };
}

/** A deployment's name is often known only at deployment, so it is matched as it is written. */
export function deploymentKeyOf(name: Expression): string {
  const last = name.kind === 'call' && /resourceid$/i.test(name.name) ? name.args.at(-1) : name;
  const written = last && last.kind !== 'spread' ? last : name;
  return literalText(written) ?? textOf(written.span).replace(/\s/g, '');
}

/** `reference(…).outputs` is looked up among the template's deployments. */
export function asDeployment(target: Expression, key: Expression): Expression {
  const isOutputs = literalText(key)?.toLowerCase() === 'outputs';
  if (!isOutputs || target.kind !== 'call' || !/^reference$/i.test(target.name)) return target;
  const [first] = target.args as Expression[];
  const name = referenceTo('reference', first ? deploymentKeyOf(first) : '');
  return { kind: 'name', name, span: target.span };
}

function lowerSyntax(name: string, args: Expression[], span: Span): Expression | undefined {
  if (name === 'createarray') return { kind: 'list', items: args, span };
  if (name === 'true' || name === 'false') return literal(name === 'true', span);
  if (name === 'null') return literal(null, span);
  if (name === 'createobject') {
    if (args.length % 2 === 1) return constant(unknown('createObject() lacks a value', span));
    const entries = args.flatMap((key, i) =>
      i % 2 === 0 ? [{ kind: 'property', key, value: args[i + 1] } as const] : [],
    );
    return { kind: 'object', entries, span };
  }
  if (args.length === 0) return undefined;
  if (name === 'not') return { kind: 'unary', operator: '!', operand: args[0], span };
  if (name === 'if' && args.length === 3) {
    return { kind: 'conditional', condition: args[0], whenTrue: args[1], whenFalse: args[2], span };
  }
  if (name === 'lambda') {
    const parameters = args
      .slice(0, -1)
      .map((arg) => referenceTo('lambdavariables', literalText(arg) ?? ''));
    return { kind: 'lambda', parameters, body: args[args.length - 1], span };
  }
  if (!/^(tryget|(try)?indexfromend)$/.test(name)) return undefined;
  const how = { safe: name.startsWith('try'), fromEnd: name.endsWith('end') };
  return args.reduce((target, key) => ({
    kind: 'access',
    target: asDeployment(target, key),
    key,
    span,
    ...how,
  }));
}
