import { posix } from 'node:path';
import { entriesOf } from '../../evaluator/collections.js';
import { newBudget } from '../../evaluator/scope.js';
import { object, record, unknown } from '../../evaluator/values.js';
import type { Resource } from '../../resources/resource.js';
import { buildRole } from '../../roles/build.js';
import { distinctRoles } from '../../roles/distinct.js';
import { findFragments } from '../../roles/find.js';
import { rolesHandedTo } from '../../roles/from-terraform.js';
import type { Reading, Role } from '../../roles/role.js';
import { type Source, type Span, startOf, textOf } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import type { Value } from '../../values/value.js';
import type { Interest } from '../format.js';
import { mayBearOnAccess } from '../signs.js';
import { errorsIn } from '../terraform/broken.js';
import { declaresRole, foldersOf } from '../terraform/folders.js';
import { readTerraform } from '../terraform/read.js';
import { attributeOf } from '../terraform/syntax/body.js';
import { prepareParser } from '../terraform/syntax/tree.js';
import {
  type Configuration,
  configurationOf,
  inputsOf,
  layersOf,
  localsOf,
  valueIn,
} from './configuration.js';
import { absolute, withAbsolutePaths } from './paths.js';
import { targetsOf } from './units.js';

const HCL = /\.hcl(\.json)?$/i;
const UNIT = /(^|\/)terragrunt\.hcl(\.json)?$/;
/** Terraform's own, and those of Packer, Nomad and the like. */
const OTHER_TOOL = /\.(lock|tf\w+|tofu\w+|pkr\w*|nomad|tm)\.hcl/;

/** Terraform's files and Terragrunt's, which are read together since units call modules. */
export async function readWithUnits(
  sources: Source[],
  disk: Workspace,
  interest: Interest,
): Promise<Reading> {
  const modules = sources.filter(({ path }) => !HCL.test(path));
  const files = sources.filter(
    ({ path, text }) =>
      UNIT.test(path) || (HCL.test(path) && !OTHER_TOOL.test(path) && mayBearOnAccess(text)),
  );
  if (files.length === 0) return readTerraform(modules, disk, interest);

  await prepareParser();
  const workspace = withAbsolutePaths(disk);
  const folders = foldersOf([], workspace);
  const used = new Set<string>();
  const all = files.map((source) => {
    const folder = posix.dirname(absolute(source.path, workspace));
    return configurationOf(source, { folders, folder, budget: newBudget(), used });
  });
  // A file that another includes is no unit, even under a unit's name.
  const included = new Set(
    all.flatMap((each) => layersOf(each).slice(0, -1)).map(({ source }) => source.path),
  );
  const units = all.filter(({ source }) => UNIT.test(source.path) && !included.has(source.path));
  const targets = units.map((unit) => ({ unit, ...targetsOf(unit) }));
  const handed = targets.flatMap(({ unit, unseen }) =>
    unseen.map((address) => unseenModule(unit, address, inputsOf(unit), inputsSpan(unit))),
  );
  const called = await readTerraform(
    modules,
    workspace,
    interest,
    targets.flatMap(({ callers }) => callers),
  );
  const others = all.filter(({ source }) => !UNIT.test(source.path) && !used.has(source.path));
  const resources = [...handed, ...others.flatMap(handedOnBy)];
  const roles = [
    ...resources.flatMap(rolesGivenTo),
    ...others.flatMap((each) => findFragments(localsOf(each), posix.basename(each.source.path))),
    ...all.flatMap(generatedRoles),
  ];
  return {
    roles: [...called.roles, ...distinctRoles(roles)],
    resources: [...(called.resources ?? []), ...resources],
    unreadable: [...called.unreadable, ...files.flatMap((source) => errorsIn(source, folders))],
  };
}

function inputsSpan({ body, source }: Configuration): Span {
  return attributeOf(body, 'inputs')?.span ?? startOf(source);
}

/** A stack's units, or the inputs of a file that no unit being checked takes in. */
function handedOnBy(file: Configuration): Resource[] {
  const stacked = ['unit', 'stack'].flatMap((type) => file.body.blocks(type, 1));
  const resources = stacked.flatMap(({ body, labels, span }) => {
    const [source, values] = ['source', 'values'].map((name) => valueIn(body, name, file));
    const address = source?.kind === 'string' ? source.value : '';
    return values ? [unseenModule(file, address, values, span, labels[0])] : [];
  });
  if (!attributeOf(file.body, 'inputs')) return resources;
  return [...resources, unseenModule(file, '', inputsOf(file), inputsSpan(file))];
}

function unseenModule(
  { source }: Configuration,
  type: string,
  inputs: Value,
  span: Span,
  name?: string,
): Resource {
  const entries = entriesOf(inputs).filter(({ unknownKey }) => !unknownKey);
  const label =
    name ??
    (UNIT.test(source.path) && source.path.includes('/')
      ? posix.dirname(source.path)
      : source.path);
  return {
    tool: 'terraform',
    kind: 'unseen-module',
    type,
    label,
    address: label,
    deployment: posix.dirname(source.path),
    variant: source.path,
    span,
    argument: (wanted) => entries.findLast(({ key }) => key === wanted)?.value,
    argumentNames: () => entries.map(({ key }) => key),
  };
}

function rolesGivenTo({ label, type, span, variant, argument, argumentNames }: Resource): Role[] {
  const entries = argumentNames().map((key) => ({
    key,
    keySpan: span,
    value: argument(key) as Value,
  }));
  const roles = rolesHandedTo({ label, address: type, span }, object(entries, span));
  return roles.map((role) => ({ ...role, variant }));
}

/** We do not read the Terraform that a `generate` block writes, and say so if it defines a role. */
function generatedRoles({ body }: Configuration): Role[] {
  return body
    .blocks('generate', 1)
    .filter(({ span }) => declaresRole(textOf(span).replaceAll('\\"', '"')))
    .map(({ labels: [label], span }) => {
      const permissions = unknown('it is in a file that Terragrunt generates', span);
      return buildRole(record({ permissions }, span), { origin: 'fragment', span, label });
    });
}
