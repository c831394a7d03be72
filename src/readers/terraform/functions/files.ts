import { posix } from 'node:path';
import { Minimatch } from 'minimatch';
import { memberOf } from '../../../evaluator/access.js';
import { distribute } from '../../../evaluator/data.js';
import { evaluate } from '../../../evaluator/evaluate.js';
import { fileText } from '../../../evaluator/file-text.js';
import type { Builtin, Call, Expression } from '../../../evaluator/model.js';
import { type History, type Read, reused } from '../../../evaluator/reuse.js';
import { spend } from '../../../evaluator/scope.js';
import { derived, failure, mapOptions, scalar, text, unknown } from '../../../evaluator/values.js';
import type { Source } from '../../../source/source.js';
import type { Value } from '../../../values/value.js';
import { parseTemplate } from '../syntax/lower.js';
import { signed } from './signatures.js';

/** The functions that read files. Terraform resolves their paths from the root module's folder. */
export function fileFunctions(root: string): Record<string, Builtin> {
  const file: Builtin = ({ arg, span, scope }) => fileText(arg(0), root, span, scope);
  return {
    file: signed(['string'], file),
    // A missing file may be written before deployment, so only its presence is certain.
    fileexists: (call) =>
      mapOptions(file(call), (v) => (v.kind === 'string' ? scalar(true, call.span) : v)),
    fileset: signed(['string', 'string'], (call) => fileset(call, root)),
    templatefile: signed(['string', 'map'], (call) => rendered(file(call), call)),
    templatestring: signed(['string', 'map'], (call) => rendered(call.arg(0), call)),
  };
}

const READS_FILES = /file(set|exists)?\s*\(/;

interface Template {
  expression: Expression;
  /** Most templates read few of the variables that they are given. */
  renderings: Map<string, History>;
}

const templates = new WeakMap<Source, Map<string, Template>>();

function rendered(template: Value, { arg, span, scope }: Call): Value {
  return distribute([template], span, ([string]) => {
    if (string.kind !== 'string') return failure('its template is not text', span);
    const { source, start } = string.span;
    const parsed = templates.get(source) ?? new Map<string, Template>();
    const key = string.value === source.text ? '' : `${start}:${string.value}`;
    const own = parsed.get(key) ?? { expression: parseTemplate(string), renderings: new Map() };
    templates.set(source, parsed.set(key, own));
    const read: Read = (name, at) => memberOf(arg(1), text(name, at), { span: at });
    const manner = [scope.catching, scope.settled, scope.exactKeys].join();
    const history = own.renderings.get(manner) ?? [];
    own.renderings.set(manner, history);
    return reused(history, read, (lookup) => ({
      result: evaluate(own.expression, { ...scope, assume: undefined, lookup }),
      reusable: !READS_FILES.test(string.value) && !spend(scope.budget, 0, span),
    }));
  });
}

function fileset({ arg, span, scope }: Call, root: string): Value {
  return distribute([arg(0), arg(1)], span, ([path, glob]) => {
    if (path.kind !== 'string' || glob.kind !== 'string')
      return failure('its path is not text', span);
    const base = posix.isAbsolute(path.value)
      ? path.value
      : posix.join(root, path.value).replace(/\/$/, '');
    const options = { dot: true, nonegate: true, nocomment: true, noext: true };
    const matcher = new Minimatch(posix.normalize(glob.value), options);
    const names: string[] = [];
    const folders = [base];
    for (const folder of folders) {
      const stop = spend(scope.budget, 100, span);
      if (stop) return stop;
      const relative = (to: string): string => (base === '.' ? to : to.slice(base.length + 1));
      for (const name of scope.workspace.list(folder).map(relative))
        if (matcher.match(name)) names.push(name);
      for (const inner of scope.workspace.folders(folder))
        if (matcher.match(relative(inner), true)) folders.push(inner);
    }
    const exists = folders.length > 1 || scope.workspace.list(base).length > 0;
    if (!exists && scope.workspace.folders(base).length === 0) {
      return unknown(`the folder ${base} is not in the repository`, span);
    }
    const items = names.sort().map((name) => text(name, span));
    // Files may be added before a deployment, so a resource that has none yet is still checked.
    return derived(
      { kind: 'list', items, isSet: true, typed: true, span },
      items.length > 0 || scope.settled ? undefined : 'setting',
    );
  });
}
