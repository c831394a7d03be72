import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Reading } from '../../roles/role.js';
import { decode } from '../../source/encoding.js';
import { causeOf, UserError } from '../../wording/user-error.js';
import { readBytes } from '../files/bytes.js';
import { relativePath } from '../files/paths.js';
import { TOO_LARGE } from '../files/workspace.js';

export function isFile(cwd: string, path: string): boolean {
  return statSync(resolve(cwd, path), { throwIfNoEntry: false })?.isFile() === true;
}

/** What there is before a Terraform plan is applied, and after. `-` is standard input. */
export async function sidesOfPlan(cwd: string, path: string): Promise<[Reading, Reading]> {
  const { readPlan } = await import('../../readers/plan/read.js');
  const shown = path === '-' ? path : relativePath(cwd, resolve(cwd, path));
  const source = { path: shown, ...decode(bytesOf(cwd, path)) };
  const [before, after] = [readPlan(source, 'before'), readPlan(source, 'after')];
  if (!before || !after) {
    throw new UserError(
      `${path} is not the output of \`terraform show -json\`: give a plan, a git ref, or two paths`,
    );
  }
  const [error] = after.unreadable;
  if (error) throw new UserError(`cannot read the plan ${path}: ${error.message}`);
  return [before, after];
}

function bytesOf(cwd: string, path: string): Uint8Array {
  let cause = TOO_LARGE;
  try {
    const bytes = readBytes(path === '-' ? 0 : resolve(cwd, path));
    if (bytes instanceof Uint8Array) return bytes;
  } catch (error) {
    cause = causeOf(error);
  }
  throw new UserError(`cannot read the plan ${path}: ${cause}`);
}
