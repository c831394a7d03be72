// Readers go by a file's name. Where that does not give its language, they get a stand-in: the
// same text at the same offsets, under a name that does.

import { posix } from 'node:path';
import type { Role } from '../roles/role.js';
import type { Source } from '../source/source.js';
import { LIMITS } from '../values/limits.js';
import { KNOWN_NAME } from './formats.js';
import { likeliestLanguage, statedLanguage } from './languages.js';
import { codeBlocksIn, MARKDOWN_NAME } from './markdown.js';
import { isSavedPlan, SAVED_PLAN } from './plan/format.js';
import { mayBearOnAccess } from './signs.js';

/** The stand-ins for a file that no format claims, or why it cannot be read, as a clause. */
export function standInsFor(source: Source, named: boolean): Source[] | string {
  const { path, text } = source;
  if (MARKDOWN_NAME.test(path)) return blocksOf(source);
  if (named && isSavedPlan(text)) return SAVED_PLAN;
  const language =
    (named || /\.txt$/i.test(path) ? innerExtension(path) : undefined) ??
    (named ? likeliestLanguage(text) : statedLanguage(text));
  return language ? [{ ...source, path: nameFor(path, language) }] : [];
}

/** `tfvars` for `terraform.tfvars.example`. */
export function innerExtension(path: string): string | undefined {
  return KNOWN_NAME.exec(posix.basename(path).replace(/[.-]\w+$/, ''))?.[0].slice(1);
}

/** Terraform would take the file for a part of the module beside it, which it is not. */
function nameFor(path: string, language: string): string {
  return /^(tf|tofu)(\.|$)/.test(language) ? `${path}/main.${language}` : `${path}.${language}`;
}

function blocksOf(source: Source): Source[] | string {
  const { path, text } = source;
  const blocks = codeBlocksIn(text).filter(({ start, end }) =>
    mayBearOnAccess(text.slice(start, end)),
  );
  if (blocks.length * text.length > LIMITS.fileBytes) return 'it has too many blocks of code';
  const blank = text.replace(/[^\r\n]/g, ' ');
  return blocks.map(({ start, end, language }) => {
    const code = text.slice(start, end);
    const name = nameFor(`${path}/${start}`, language ?? likeliestLanguage(code.trimStart()));
    return { ...source, path: name, text: blank.slice(0, start) + code };
  });
}

/** Makes each stand-in the file that it stood for, and so every span in it a span in that file. */
export function unmask(standIns: Map<Source, Source>, roles: Role[]): void {
  for (const role of roles) {
    const { source } = role.span;
    const real = standIns.get(source);
    // A role without a name is called after its file.
    if (real && role.name === posix.basename(source.path)) role.name = posix.basename(real.path);
  }
  for (const [standIn, real] of standIns) Object.assign(standIn, real);
}
