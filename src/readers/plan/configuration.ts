// A plan's `configuration` lists what each argument refers to, though not how it is computed.
import { LIMITS } from '../../values/limits.js';
import type { Value } from '../../values/value.js';
import { itemsAt, textAt, textsAt, valueAt } from './document.js';
import type { Instance } from './instances.js';

/** The resource that an argument is taken from, and the way to its attribute. */
export interface Reference {
  /** Without the instance's key. */
  address: string;
  key?: string;
  path: string[];
}

/** A resource or a module call, where its arguments are evaluated. */
interface Site {
  /** The steps of its module's address: `module`, `m`, `["a"]`. */
  module: string[];
  block?: Value;
  key: string;
}

export interface Configuration {
  /** Whether an argument is set. Undefined if the plan does not tell. */
  sets(instance: Instance, argument: string): boolean | undefined;
  /** Undefined unless the argument leads to exactly one resource. */
  referenceOf(instance: Instance, argument: string): Reference | undefined;
}

export function configurationOf(plan: Value): Configuration {
  const root = valueAt(plan, 'configuration', 'root_module');
  const blocks = new Map<Value | undefined, Map<string | undefined, Value>>();
  const siteOf = ({ module: address, name, key }: Instance): Site => {
    const module = stepsOf(address);
    const own = moduleAt(root, module);
    const named =
      blocks.get(own) ?? new Map(itemsAt(own, 'resources').map((v) => [textAt(v, 'address'), v]));
    blocks.set(own, named);
    return { module, block: named.get(name), key };
  };
  return {
    sets(instance, argument) {
      const { block } = siteOf(instance);
      return block && valueAt(block, 'expressions', argument) !== undefined;
    },
    referenceOf(instance, argument) {
      const site = siteOf(instance);
      return follow(valueAt(site.block, 'expressions', argument), [], site, root, 0);
    },
  };
}

function stepsOf(address: string): string[] {
  return address.match(/\[(?:"(?:[^"\\]|\\.)*"|\d+)\]|[^.[]+/g) ?? [];
}

const isKey = (step: string | undefined): step is string => step?.startsWith('[') === true;

function addressOf(steps: string[]): string {
  return steps.map((step, i) => (i === 0 || isKey(step) ? step : `.${step}`)).join('');
}

function moduleAt(root: Value | undefined, module: string[]): Value | undefined {
  const names = module.filter((step) => !isKey(step)).filter((_, i) => i % 2 === 1);
  return names.reduce((outer, name) => valueAt(outer, 'module_calls', name, 'module'), root);
}

/** `rest` is the way on from the expression's value. */
function follow(
  expression: Value | undefined,
  rest: string[],
  site: Site,
  root: Value | undefined,
  depth: number,
): Reference | undefined {
  // Terraform lists `a.b.c` as `a.b` too. Only the longest form is wanted.
  const all = [...new Set(textsAt(expression, 'references'))].slice(0, 50);
  const whole = all.filter(
    (one) => !all.some((other) => /^[.[]/.test(other.slice(one.length)) && other.startsWith(one)),
  );
  const sources = whole.filter((one) => one !== 'each.key' && one !== 'count.index');
  if (sources.length !== 1 || depth > 2 * LIMITS.moduleDepth) return undefined;
  const steps = [...stepsOf(sources[0]), ...rest];
  const [kind, name] = steps;
  const next = (inner: Value | undefined, from: number, where: Site): Reference | undefined =>
    follow(inner, steps.slice(from), where, root, depth + 1);

  if (kind === 'var') {
    const caller = callerOf(site, root);
    return caller && next(valueAt(caller.block, 'expressions', name), 2, caller);
  }
  if (kind === 'each') {
    const collection = next(valueAt(site.block, 'for_each_expression'), steps.length, site);
    const isWhole = collection?.path.length === 0 && !collection.key;
    return isWhole ? { ...collection, key: site.key, path: pathOf(steps.slice(2)) } : undefined;
  }
  if (/^(local|path|terraform|count)$/.test(kind)) return undefined;
  const length = kind === 'data' ? 3 : 2;
  const written = isKey(steps[length]) ? steps[length] : undefined;
  const key = written ?? (sources.length < whole.length ? site.key : undefined);
  const after = length + Number(written !== undefined);
  const target = [...site.module, ...steps.slice(0, length)];
  const reference = { address: addressOf(target), key, path: pathOf(steps.slice(after)) };
  if (kind !== 'module') return reference;
  const module = key ? [...target, key] : target;
  const output = valueAt(moduleAt(root, module), 'outputs', steps[after] ?? '', 'expression');
  return next(output, after + 1, { module, key: '' });
}

function callerOf({ module }: Site, root: Value | undefined): Site | undefined {
  if (module.length === 0) return undefined;
  const last = module.at(-1);
  const key = isKey(last) ? last : '';
  const outer = module.slice(0, key ? -3 : -2);
  return {
    module: outer,
    block: valueAt(moduleAt(root, outer), 'module_calls', module[outer.length + 1]),
    key,
  };
}

function pathOf(steps: string[]): string[] {
  return steps.map((step) => step.replace(/^\["?|"?\]$/g, ''));
}
