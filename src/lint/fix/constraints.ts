// A list may be right for its role and still break the code around it: a type, a validation or a
// `zipmap` depends on its length or its items. We follow the list by name, so a namesake can keep
// a fix from being offered; that errs on the safe side.

import { BICEP_NAME } from '../../readers/arm/signs.js';
import type { Source, Span } from '../../source/source.js';
import { fileAndLine } from '../../source/source.js';
import { bindingIn, endOfBrackets, type Level, levelsAround } from './surroundings.js';

const MOST_NAMES = 20;

/** Functions that take a list of any length and care for none of its items. */
const INDIFFERENT =
  /^(concat|(set)?union|distinct|flatten|to(set|list)|sort|compact|coalesce(list)?|try|can|lookup|merge|(json|yaml)encode|join|string|json|array|empty|if|not|create(array|object)|parameters|variables|tryget|templatefile|nonsensitive)$/i;
const CHECK = /^\s*(validation|precondition|postcondition|assert)\b/;
const ONLY_ASKS_IF_EMPTY = /^\s*(\)\s*(>\s*0|[=!]=\s*0|>=\s*1)(?!\d)|[=!]=\s*null)/;
const PROSE = /^(description|error_message)$/;
const SCRIPT = /\.(psm?1|sh|bash)$/i;

interface Code {
  source: Source;
  /** Without comments, and in Bicep without what strings say. Offsets are kept. */
  text: string;
}

/**
 * Why the list that holds a literal must stay as it is, as a clause. `roles` are the definitions
 * that use it, whose reading is checked apart, and `sources` all the code that may name it.
 */
export function constraintOn(literal: Span, roles: Span[], sources: Source[]): string | undefined {
  const inRole = (source: Source, at: number): boolean =>
    roles.some((role) => role.source.path === source.path && at >= role.start && at < role.end);
  if (inRole(literal.source, literal.start)) return undefined;
  const codes = sources.map(codeOf);
  const first = bindingIn(levelsAround(codeOf(literal.source).text, literal.start));
  const names = new Set(first ? [first.name] : []);
  for (const name of names) {
    for (const code of codes) {
      const declared = declaredLimit(name, code);
      if (declared >= 0) return `its list is constrained at ${lineOf(code, declared)}`;
      for (const { index, 0: reference } of code.text.matchAll(referencesTo(name, code))) {
        if (inRole(code.source, index)) continue;
        const use = useAt(code, index, index + reference.length);
        if (use.depends) return `the code at ${lineOf(code, index)} counts or checks its list`;
        if (use.name && names.size < MOST_NAMES) names.add(use.name);
      }
    }
  }
  return undefined;
}

function codeOf(source: Source): Code {
  const blank = (text: string): string => text.replace(/[^\n]/g, ' ');
  const prose = BICEP_NAME.test(source.path)
    ? /'''[\s\S]*?'''|'(?:\\.|[^'\\\n$]|\$(?!\{))*'/g
    : /$^/g;
  const text = source.text
    .replace(/(?<=^|\s)(?:#|\/\/).*/gm, blank)
    .replace(prose, (string) => `'${blank(string.slice(2))}'`);
  return { source, text };
}

function lineOf({ source }: Code, at: number): string {
  return fileAndLine({ source, start: at, end: at });
}

function referencesTo(name: string, { source: { path } }: Code): RegExp {
  if (SCRIPT.test(path)) return new RegExp(`\\$\\{?#?${name}\\b(?!\\s*\\+?=)`, 'gi');
  if (BICEP_NAME.test(path)) return new RegExp(`(?<!(?:param|var) +)\\b${name}\\b(?!\\??:)`, 'g');
  return new RegExp(`\\.${name}(?![\\w-])|(?:parameters|variables)\\('${name}'\\)`, 'g');
}

/** Whether the code that names a list depends on what is in it, or else its next name. */
function useAt(
  { source, text }: Code,
  start: number,
  end: number,
): { depends?: boolean; name?: string } {
  const after = text.slice(end, end + 40);
  if (/^\s*\[\s*[-^]?\d|^\.\d/.test(after)) return { depends: true };
  const levels = levelsAround(text, start);
  const binding = bindingIn(levels);
  if (SCRIPT.test(source.path)) {
    const counts = text[start + 2] === '#' || /^\.(count|length)\b/i.test(after);
    return { depends: counts && !/-(gt|eq|ne) 0/i.test(after), name: binding?.name };
  }
  if (ONLY_ASKS_IF_EMPTY.test(after) || PROSE.test(binding?.name ?? '')) return {};
  const inside = levels.slice(0, (binding?.depth ?? levels.length) + 1);
  const depends =
    /^\s*[=!]=/.test(after) ||
    /^(count|for_each)$/.test(binding?.name ?? '') ||
    levels.some(({ head }) => CHECK.test(head)) ||
    inside.some(({ head }) => /\bin\s+[\w.]*$/.test(head)) ||
    calleesOf(inside).some((callee) => !INDIFFERENT.test(callee));
  return { depends, name: binding?.name };
}

function calleesOf(levels: Level[]): string[] {
  return levels.flatMap(({ opener }, i) =>
    opener === '(' ? (/\w+$/.exec(levels[i + 1]?.head ?? '')?.[0] ?? []) : [],
  );
}

/** Where a declaration of this name limits its items or their number, or -1. */
function declaredLimit(name: string, { source, text }: Code): number {
  const search = (pattern: string): number => text.search(new RegExp(pattern, 'im'));
  if (SCRIPT.test(source.path)) {
    return search(`\\[Validate(?:Set|Count|Pattern|Script)\\([^$]{0,2000}\\$${name}\\b`);
  }
  const found = BICEP_NAME.test(source.path)
    ? [
        search(`^(?:param|var) +${name} +(?!=|(?:array|object|string\\[\\])\\??\\s)`),
        search(`\\b${name}\\??: *(?:${limitedTypesIn(text).join('|')})`),
        ...decorators(text).flatMap(({ at, target }) => (target === name ? at : [])),
      ]
    : [
        search(`\\b${name}\\s*=\\s*(?:optional\\(\\s*)?tuple\\(`),
        ...blocks(text, `variable\\s+"?${name}"?\\s*\\{`, /\btype\s*=\s*tuple\(/),
        ...blocks(text, `"${name}"\\s*:\\s*\\{`, /"(maxLength|allowedValues|prefixItems)"\s*:/i),
      ];
  return found.find((at) => at >= 0) ?? -1;
}

/** How a Bicep type that may limit a list starts: a union, a tuple, or one with a name. */
function limitedTypesIn(text: string): string[] {
  const named = [...text.matchAll(/^type +(\w+)/gm)].map(([, name]) => `${name}\\b`);
  return ["\\(\\s*'", '\\[\\s*string\\b', ...named];
}

/** Where a sign stands in each block that a pattern opens. */
function blocks(text: string, opening: string, sign: RegExp): number[] {
  return [...text.matchAll(new RegExp(opening, 'g'))].flatMap(({ index, 0: head }) => {
    const at = text.slice(index, endOfBrackets(text, index + head.length - 1)).search(sign);
    return at < 0 ? [] : index + at;
  });
}

/** Bicep's limits, each with the name of what it decorates. */
function decorators(text: string): { at: number; target?: string }[] {
  const limits = /@(?:sys\.)?(?:allowed|maxLength|minLength(?!\([01]\)))\(/g;
  return [...text.matchAll(limits)].map(({ index }) => {
    let next = index;
    while (/^\s*@/.test(text.slice(next, next + 200))) next = endOfBrackets(text, next);
    return { at: index, target: /^\s*(?:param +)?(\w+)/.exec(text.slice(next, next + 200))?.[1] };
  });
}
