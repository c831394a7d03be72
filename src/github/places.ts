import type { Place } from '../report/markdown/findings.js';
import { code } from '../report/markdown/syntax.js';
import { locate } from '../source/source.js';
import type { Change } from './change.js';
import { repositoryUrl } from './event.js';

/** Links to the head where it has the line, and else to the commit that was checked. */
export function linkedPlace({ pull, commit: checkedCommit, headLines }: Change): Place {
  return (span) => {
    const { file, line: checked } = locate(span);
    const inHead = headLines?.get(file)?.(checked);
    const line = inHead ?? checked;
    const commit = inHead ? pull?.head : (checkedCommit ?? process.env.GITHUB_SHA);
    const label = code(`${file}:${line}`);
    if (!commit || file.startsWith('../')) return label;
    const path = [...Buffer.from(file)].map(urlByte).join('');
    return `[${label}](${repositoryUrl()}/blob/${commit}/${path}#L${line})`;
  };
}

/** Stricter than `encodeURI`, which leaves the brackets that would end a link. */
function urlByte(byte: number): string {
  const character = String.fromCharCode(byte);
  return /[\w./-]/.test(character) ? character : `%${byte.toString(16).padStart(2, '0')}`;
}
