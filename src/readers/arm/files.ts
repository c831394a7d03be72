import { posix } from 'node:path';
import type { Source } from '../../source/source.js';
import type { Workspace } from '../../source/workspace.js';
import { lowerBicep } from '../bicep/lower.js';
import { lowerArm } from './lower.js';
import { BICEP_NAME } from './signs.js';
import type { Template } from './template.js';

const templates = new WeakMap<Source, Template>();

export function templateIn(source: Source): Template {
  let template = templates.get(source);
  if (!template) {
    template = BICEP_NAME.test(source.path) ? lowerBicep(source) : lowerArm(source);
    templates.set(source, template);
  }
  return template;
}

/** The file that another refers to, or why it cannot be had, as a clause. */
export function openFrom(from: Source, target: string, workspace: Workspace): Source | string {
  if (/^(br|ts)[:/]|^https?:|^\[|^$/.test(target)) return 'it is not in this repository';
  return workspace.open(posix.join(posix.dirname(from.path), target.replaceAll('\\', '/')));
}
