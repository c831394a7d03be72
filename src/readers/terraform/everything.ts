import type { Source } from '../../source/source.js';
import { blocksOf } from './declarations.js';
import { folderCalledBy, routeTo } from './module.js';
import { rootModule } from './names.js';
import { modulesAmong, type Project, runOf } from './root.js';
import type { Sought } from './sought.js';
import { type Declared, shortfallsOf, walk } from './walk.js';

const everything: Sought = {
  isUnder: () => true,
  declaredIn: (module) =>
    (['resource', 'data', 'module'] as const).flatMap((kind) =>
      blocksOf(module.folders, module.folder, kind, () => true)
        .filter(({ broken, labels }) => !broken && labels.length === (kind === 'module' ? 1 : 2))
        .filter((block) => kind !== 'module' || folderCalledBy(block, module) === undefined)
        .map((block) => ({ kind, block })),
    ),
};

/** Each root module's resources once, with every input left open. */
export function everyResource(project: Project): Declared {
  const { folders, files, sources } = project;
  const declared: Declared = {
    found: [],
    unreadable: sources.flatMap((source) => folders.parse(source).broken[0]?.error ?? []),
  };
  for (const root of modulesAmong(project, () => true).roots) {
    const earlier = new Set<string>();
    const readWith = (file?: Source): Set<string> => {
      const run = runOf(root, files, file);
      const walked = walk(rootModule(folders, run), everything);
      const { resources } = walked;
      for (const error of shortfallsOf(walked)) declared.unreadable.push(error);
      for (const { resource, module } of resources.filter(
        (r) => !earlier.has(r.resource.address),
      )) {
        declared.found.push({ resource, route: routeTo(module) });
        earlier.add(resource.address);
      }
      return run.asked;
    };
    const asked = readWith();
    if (!root.caller) for (const file of files.setting(asked, root.folder)) readWith(file);
  }
  return declared;
}
