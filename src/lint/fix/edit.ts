// Lays out a list of patterns the way that the text around the old one is laid out. It only
// guesses at the syntax, so every edit is read back before it is offered.

import { BICEP_NAME } from '../../readers/arm/signs.js';
import { POWERSHELL_NAME } from '../../readers/script/format.js';
import type { Source, Span } from '../../source/source.js';
import { HCL, keepingAlignment } from './align.js';
import { COMMENT, codeBefore, type Edit, type Place, placeOf } from './place.js';
import { removalOf } from './removal.js';

type Layout = (place: Place, items: string[]) => Edit | undefined;

/** Where `bicep format` breaks a line. */
const BICEP_WIDTH = 120;
const YAML = /\.ya?ml(\.\w+)?$/i;

/** Writes patterns in place of the one that a span spells. Nothing if only one can stand there. */
export function editFor(span: Span, patterns: string[]): Edit | undefined {
  const edit = patterns.length === 0 ? removalOf(placeOf(span)) : replacementOf(span, patterns);
  return edit && keepingAlignment(edit);
}

function replacementOf(span: Span, patterns: string[]): Edit | undefined {
  const place = placeOf(span);
  const items = patterns.map((pattern) => place.quote + pattern + place.quote);
  if (patterns.length === 1) return brokenList(place, items) ?? { span, text: patterns[0] };
  for (const layout of [dashedItems, statements, openedList, brokenList, listItems]) {
    const edit = layout(place, items);
    if (edit) return edit;
  }
  return undefined;
}

/** The files that some edits change, by path. The edits must not overlap. */
export function edited(edits: readonly Edit[]): Map<string, Source> {
  const drafts = new Map<string, { source: Source; text: string; at: number }>();
  for (const { span, text } of edits.toSorted((a, b) => a.span.start - b.span.start)) {
    const draft = drafts.get(span.source.path) ?? { source: span.source, text: '', at: 0 };
    draft.text += span.source.text.slice(draft.at, span.start) + text;
    draft.at = span.end;
    drafts.set(span.source.path, draft);
  }
  return new Map(
    Array.from(drafts, ([path, { source, text, at }]) => [
      path,
      { ...source, text: text + source.text.slice(at) },
    ]),
  );
}

function replacing({ source, start, end }: Place, text: string): Edit {
  return { span: { source, start, end }, text };
}

/** A YAML block sequence. */
const dashedItems: Layout = (place, items) =>
  /^\s*-\s+$/.test(place.before) && /^\s*(#.*)?$/.test(place.after)
    ? replacing(place, items.join(place.lineEnd + place.before))
    : undefined;

/** PowerShell's `$role.Actions.Add('…')` and `$role.Actions += '…'`, once for each pattern. */
const statements: Layout = (place, items) => {
  const { before, after, lineEnd } = place;
  const head = /(?:\[void\]\s*|\$null\s*=\s*)?\$[\w.:$[\]]+(\.Add\(\s*|\s*\+=\s*)$/i.exec(before);
  if (!head) return undefined;
  const ending = head[1].includes('(')
    ? /^\s*\)(?:\s*\|\s*Out-Null|\s*>\s*\$null)?;?/i
    : /^(?:;|(?=\s*(?:$|[#}])))/;
  const tail = ending.exec(after)?.[0];
  if (tail === undefined) return undefined;
  const lead = before.slice(0, head.index);
  const gap = lead.trim() === '' ? lineEnd + lead : tail.endsWith(';') ? ' ' : '; ';
  return replacing(place, items.join(tail + gap + head[0]));
};

/** `key = ["…"]` on a line of its own becomes a list with an item on each line. */
const openedList: Layout = (place, items) => {
  const { source, before, after, lineEnd } = place;
  const head = /^(\s*)(?:\w+ )?[\\"'\w-]+(\s*[:=]\s*)\[\s*$/.exec(before);
  const tail = /^\s*(?=\],?\s*(?:$|#|\/\/))/.exec(after);
  // YAML has its own rules on where a bracket may stand.
  if (!head || !tail || YAML.test(source.path)) return undefined;
  const [, indent, assignment] = head;
  const inner = lineEnd + indent + indentUnit(source);
  const native = HCL.test(source.path) && assignment.includes('=');
  const list = items.join(isBicep(place) ? inner : `,${inner}`) + (native ? ',' : '');
  // As `terraform fmt` has it, which aligns only values of one line.
  const opening = native ? ' = [' : `${assignment}[`;
  const start = place.start - (before.length - before.lastIndexOf(`${assignment}[`));
  return {
    span: { source, start, end: place.end + tail[0].length },
    text: opening + inner + list + lineEnd + indent,
  };
};

/** A Bicep list on one line that grows too long gets an item on each line. */
const brokenList: Layout = (place, items) => {
  const { source, before, after, lineEnd } = place;
  const head = /^(\s*)[^[('/]*[:=] \[((?:'[^']*', )*)$/.exec(before);
  const tail = /^((?:, '[^']*')*)\]\s*(?:$|\/\/)/.exec(after);
  if (!head || !tail || !isBicep(place)) return undefined;
  if ((before + items.join(', ') + tail[1]).length < BICEP_WIDTH) return undefined;
  const [earlier, later] = [head[2], tail[1]].map((text) => text.match(/'[^']*'/g) ?? []);
  const inner = lineEnd + head[1] + indentUnit(source);
  return {
    span: { source, start: place.start - head[2].length, end: place.end + tail[1].length },
    text: inner + [...earlier, ...items, ...later].join(inner) + lineEnd + head[1],
  };
};

/** Items between brackets, parted by commas or, in Bicep and PowerShell, by line ends. */
const listItems: Layout = (place, items) => {
  const { source, before, after, lineEnd } = place;
  const previous = codeBefore(place);
  const next = after.replace(COMMENT, '').trim();
  const first = before.trim() === '';
  const bare = POWERSHELL_NAME.test(source.path) && /(?:=|[^\w@]\()$/.test(previous);
  const afterComma = bare || /(?:[[,]|createArray\s*\()$/i.test(previous);
  const afterLineEnd = previous.endsWith('@(') || (first && /["'\w)\]}]$/.test(previous));
  if (!(afterComma || afterLineEnd) || !/^(?:$|[,\]);}])/.test(next)) return undefined;
  if (/^\s*,\s*$/.test(before)) return replacing(place, items.join(lineEnd + before));
  if (first) {
    const comma = !isBicep(place) && (afterComma || next.startsWith(',')) ? ',' : '';
    return replacing(place, items.join(comma + lineEnd + before));
  }
  const tight = /[,:]\[?$/.test(before) || /^,\S/.test(after);
  return replacing(place, items.join(tight ? ',' : ', '));
};

function isBicep({ source, quote }: Place): boolean {
  return quote === "'" && BICEP_NAME.test(source.path);
}

function indentUnit({ text }: Source): string {
  return /^(?:\t| {2,4})(?=\S)/m.exec(text)?.[0] ?? '  ';
}
