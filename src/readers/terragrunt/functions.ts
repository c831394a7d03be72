import { posix } from 'node:path';
import { distribute } from '../../evaluator/data.js';
import type { Builtin, Call } from '../../evaluator/model.js';
import { asInput, choice, failure, text, unknown } from '../../evaluator/values.js';
import type { Source, Span } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import type { Value } from '../../values/value.js';
import { toJson } from '../terraform/functions/encodings.js';
import { between } from './paths.js';

/** Where a file is being read, in absolute paths. */
interface Surroundings {
  /** The file's own folder, from which it names other files. */
  own: string;
  /** The folder of the file that includes it, or else its own. */
  including: string;
  /** The folder of the unit, even where another file is read for it. */
  unit: string;
  /** The repository's. */
  root: string;
  /** The folder of the included file: this one, or the one that it includes under a label. */
  included(label?: string): string | undefined;
  /** All that another file sets. */
  configuration(source: Source, span: Span): Value;
  /** The attributes of a variable file. */
  variables(source: Source): Value;
}

/** Terragrunt's own functions. Any other is unknown, so `run_cmd` runs nothing. */
export function terragruntFunctions(surroundings: Surroundings): Map<string, Builtin> {
  const { own, including, unit, root } = surroundings;
  const ofIncluded = (path: (included: string) => string): Builtin =>
    ofText(([label], { span }) => {
      const included = surroundings.included(label);
      if (included === undefined) return unknown('the included file is not known', span);
      return text(path(included), span);
    });
  const constant =
    (path: string): Builtin =>
    ({ span }) =>
      text(path, span);
  const reading = (read: (source: Source, call: Call) => Value): Builtin =>
    ofText(([path = ''], call) => {
      const source = call.scope.workspace.open(posix.resolve(including, path));
      if (typeof source !== 'string') return read(source, call);
      return (
        call.args[1] ?? unknown(`${posix.basename(path)} cannot be read: ${source}`, call.span)
      );
    });
  return new Map(
    Object.entries<Builtin>({
      get_terragrunt_dir: constant(including),
      get_original_terragrunt_dir: constant(unit),
      get_repo_root: constant(root),
      get_path_from_repo_root: constant(between(root, including)),
      get_path_to_repo_root: constant(between(including, root)),
      get_parent_terragrunt_dir: ofIncluded((included) => included),
      path_relative_to_include: ofIncluded((included) => between(included, including)),
      path_relative_from_include: ofIncluded((included) => between(including, included)),
      abspath: ofText(([path = ''], { span }) => text(posix.resolve(own, path), span)),
      find_in_parent_folders: ofText(([name = 'terragrunt.hcl'], { args, span, scope }) => {
        const found = findAbove(including, root, name, scope.workspace);
        if (found) return text(found, span);
        return args[1] ?? failure(`no folder above it has ${name}`, span);
      }),
      read_terragrunt_config: reading((source, { span }) =>
        surroundings.configuration(source, span),
      ),
      read_tfvars_file: reading((source, { span }) => toJson(surroundings.variables(source), span)),
      mark_as_read: ({ arg }) => arg(0),
      get_env: ({ args, span }) =>
        choice(
          [
            ...args.slice(1).map((v) => asInput(v)),
            unknown('it comes from an environment variable', span),
          ],
          span,
        ),
      run_cmd: ({ span }) => unknown('it comes from a command, which is never run', span),
    }),
  );
}

/** A function whose first argument, if it has one, is text. */
function ofText(apply: (texts: string[], call: Call) => Value): Builtin {
  return (call) =>
    distribute(call.args.slice(0, 1), call.span, (known) => {
      const texts = known.flatMap((value) => (value.kind === 'string' ? [value.value] : []));
      return texts.length < known.length
        ? failure('it is not text', call.span)
        : apply(texts, call);
    });
}

function findAbove(
  start: string,
  root: string,
  name: string,
  workspace: Workspace,
): string | undefined {
  for (let folder = start; folder.length > root.length; ) {
    folder = posix.dirname(folder);
    const path = posix.join(folder, name);
    const parent = posix.dirname(path);
    if ([...workspace.list(parent), ...workspace.folders(parent)].includes(path)) return path;
  }
  return undefined;
}
