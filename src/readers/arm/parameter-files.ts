import { posix } from 'node:path';
import type { Source } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import { openFrom, templateIn } from './files.js';
import { isTemplateFile, opened, parameterFilesAt } from './graph.js';
import {
  isBicepParameters,
  isBicepTemplate,
  linksIn,
  namesOperation,
  namesTemplate,
} from './signs.js';

const PARAMETER_FOLDER = /^\.?(param(eter)?s?|env(ironment)?s?|config)$/i;

/** The parameter files of each template: among the files being checked, or beside the template. */
export function parameterFilesOf(
  templates: ReadonlySet<Source>,
  workspace: Workspace,
): Map<Source, Source[]> {
  const files = new Map([...templates].map((template) => [template, [] as Source[]]));
  if (templates.size === 0) return files;
  const folders = new Set([...templates].map(({ path }) => posix.dirname(path)));
  const beside = [...folders].flatMap((folder) => [
    folder,
    ...workspace.folders(folder).filter((path) => PARAMETER_FOLDER.test(posix.basename(path))),
  ]);
  const isNear = (path: string): boolean => foldersAbove(path).some((each) => folders.has(each));
  const paths = new Set([
    ...workspace.claimed.filter((path) => !isBicepTemplate(path)),
    ...checkedBelow(folders, workspace),
    ...beside.flatMap((path) => workspace.list(path)),
  ]);
  for (const file of parameterFilesAt([...paths].sort(), workspace)) {
    const says = isBicepParameters(file.path) || namesTemplate(file.text);
    if (!isNear(file.path) && !says && !namesOperation(file.text)) continue;
    const named = templatesNamedBy(file, workspace);
    for (const template of named ?? bestFitting(file, [...templates]))
      files.get(template)?.push(file);
  }
  return files;
}

/** The files being checked that lie one folder below these. */
function checkedBelow(folders: Set<string>, workspace: Workspace): string[] {
  const inner = [...folders].flatMap((folder) => workspace.folders(folder));
  return inner.flatMap((folder) => workspace.list(folder)).filter(workspace.isChecked);
}

/** The templates that a parameter file names, or is named after. Undefined if nothing says. */
export function templatesNamedBy(file: Source, workspace: Workspace): Source[] | undefined {
  const isBicep = isBicepParameters(file.path);
  const using = isBicep ? linksIn(file.text)[0] : templateIn(file).assignments?.using;
  const stated = openFrom(file, using ?? '', workspace);
  if (typeof stated !== 'string') return [stated];
  if (isBicep) return [];
  const words = `.${wordsOf(file.path)}.`;
  for (const folder of foldersAbove(file.path)) {
    const paths = workspace.list(folder).filter((path) => {
      const stem = wordsOf(path);
      return (
        words.startsWith(`.${stem}.`) ||
        words.replace(/^\.param(eter)?s?\./, '.').startsWith(`.${stem}.`)
      );
    });
    const namesakes = opened(paths, workspace).filter(isTemplateFile);
    const longest = Math.max(...namesakes.map(({ path }) => wordsOf(path).length));
    if (namesakes.length > 0)
      return namesakes.filter(({ path }) => wordsOf(path).length === longest);
  }
  return undefined;
}

/** A file's name in lower case, without its extension, and with a dot between its words. */
function wordsOf(path: string): string {
  return posix.parse(path).name.toLowerCase().replace(/[-_]/g, '.');
}

function foldersAbove(path: string): string[] {
  const folder = posix.dirname(path);
  return [folder, posix.join(folder, '..')];
}

/** The nearest templates that declare every parameter that the file sets. */
function bestFitting(file: Source, templates: Source[]): Source[] {
  const values = templateIn(file).assignments?.values;
  const given =
    values?.kind === 'value' && values.value.kind === 'object' ? values.value.entries : [];
  if (given.length === 0) return [];
  // From afar, only a file that holds operations is taken for a role's.
  const anywhere = namesOperation(file.text);
  const fitting = templates.filter((template) => {
    if (!anywhere && !foldersAbove(file.path).includes(posix.dirname(template.path))) return false;
    const declared = [...templateIn(template).names.values()].flatMap((declaration) =>
      declaration.kind === 'parameter' ? [declaration.name.toLowerCase()] : [],
    );
    return given.every(({ key }) => declared.includes(key.toLowerCase()));
  });
  const distance = ({ path }: Source): number =>
    posix.relative(posix.dirname(file.path), path).split('/').length;
  const nearest = Math.min(...fitting.map(distance));
  return fitting.filter((template) => distance(template) === nearest);
}
