// How far a list, a block or a resource reaches, told by layout alone so that it holds in any format.

import { lineAt, lineSpan, type Source, textOf } from '../../source/source.js';

const COMMENT_LINE = /^\s*(?:#|\/\/|\/\*|<#|\*\s|\*\/\s*$)/;
const STRING_OR_COMMENT = /"(?:[^"\\]|\\.)*"|'[^']*'|(?:#|\/\/).*/g;

/** The first and the last of some lines. */
export type Lines = [from: number, to: number];

export function isCommentLine(text: string): boolean {
  return COMMENT_LINE.test(text);
}

function textAt(source: Source, line: number): string {
  return textOf(lineSpan(source, line));
}

function lastLine(source: Source): number {
  return lineAt(source, source.text.length);
}

function isCode(text: string): boolean {
  return text.trim() !== '' && !isCommentLine(text);
}

/** The nearest line of code after one, or before it with a `step` of -1. */
export function codeLineFrom(source: Source, from: number, step: 1 | -1): number | undefined {
  for (let line = from + step; line >= 1 && line <= lastLine(source); line += step) {
    if (isCode(textAt(source, line))) return line;
  }
  return undefined;
}

function indentOf(text: string): number {
  return text.search(/\S/);
}

/** A line with its strings emptied and its comment cut off. */
function codeOf(text: string): string {
  return text.replace(STRING_OR_COMMENT, (found) => (/^["']/.test(found) ? '""' : ''));
}

/** How many more brackets a line opens than it closes. */
function openedBy(text: string): number {
  const code = codeOf(text);
  return code.replace(/[^[({]/g, '').length - code.replace(/[^\])}]/g, '').length;
}

/** What starts on a line: up to its closing bracket, or else all that is indented under it. */
export function extentFrom(source: Source, from: number): Lines {
  const first = textAt(source, from);
  // A list of YAML's need not be indented under its key.
  const isKey = /^\s*[\w"'-]+:\s*(#.*)?$/.test(first);
  // A plain item has nothing under it, however the next one is indented.
  const isHead = /:(\s|$)|<<|[\\=|`]\s*$/.test(codeOf(first));
  let open = Math.max(0, openedBy(first));
  let isBracketed = open > 0;
  let decorates = /^\s*@\w/.test(first);
  let to = from;
  for (let line = codeLineFrom(source, from, 1); line; line = codeLineFrom(source, line, 1)) {
    const text = textAt(source, line);
    const deeper = indentOf(text) - indentOf(first);
    const continues = /^\s*[[{]\s*$/.test(text) && /[\w=:)]\s*$/.test(textAt(source, to));
    const isUnder = (isHead && deeper > 0) || (deeper === 0 && isKey && /^\s*- /.test(text));
    if (open <= 0 && !decorates && !continues && (isBracketed || !isUnder)) break;
    if (open <= 0) decorates &&= /^\s*@\w/.test(text);
    isBracketed ||= continues;
    open += openedBy(text);
    to = line;
  }
  return [from, to];
}

/** What a comment stands at the top of, if no code of that comes before it. */
export function extentAround(source: Source, line: number): Lines | undefined {
  const opener = codeLineFrom(source, line, -1);
  if (opener === undefined || textAt(source, opener).trim() === '---') {
    const next = source.text.indexOf('\n---', lineSpan(source, line).end);
    const isYaml = /\.ya?ml\b/i.test(source.path);
    return isYaml ? [line, next < 0 ? lastLine(source) : lineAt(source, next)] : undefined;
  }
  const extent = extentFrom(source, opener);
  return extent[1] > line ? extent : undefined;
}
