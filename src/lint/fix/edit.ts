// Lays out a list of patterns the way that the text around the old one is laid out. It only
// guesses at the syntax, so every edit is read back before it is offered.
import type { Fix } from '../../rules/finding.js';
import { lineAt, lineSpan, type Source, type Span, textOf } from '../../source/source.js';

export type Edit = Fix['edit'];

/** A literal with its quotes, and what stands around it. */
interface Place {
  source: Source;
  start: number;
  end: number;
  quote: string;
  /** The rest of its line, on each side. */
  before: string;
  after: string;
  lineEnd: string;
}

type Layout = (place: Place, items: string[]) => Edit | undefined;

/** The quote as it is written: plain, or doubled or escaped where the list is inside a string. */
const QUOTE = /^(?:""|''|(?:\\*|`)["'])/;
/** Enough of a very long line to tell what a literal is part of. */
const CONTEXT = 400;
const COMMENT = /(?:^|\s)(?:#|\/\/).*$|(?:^|(?<=[\s,[]))\/\*.*?\*\//g;
const BICEP = /\.bicep(param)?$/i;
const POWERSHELL = /\.psm?1(\.\w+)?$/i;
const YAML = /\.ya?ml(\.\w+)?$/i;

/** Writes patterns in place of the one that a span spells. Nothing if there is no room for more. */
export function editFor(span: Span, patterns: string[]): Edit | undefined {
  if (patterns.length === 1) return { span, text: patterns[0] };
  const place = placeOf(span);
  const items = patterns.map((pattern) => place.quote + pattern + place.quote);
  for (const layout of [dashedItems, statements, openedList, listItems]) {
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

function placeOf({ source, start: from, end: to }: Span): Place {
  const { text } = source;
  const closing = QUOTE.exec(text.slice(to, to + 16))?.[0] ?? '';
  const quote = [closing, closing.slice(0, 1)].find((mark) => text.endsWith(mark, from)) ?? '';
  const [start, end] = [from - quote.length, to + quote.length];
  const line = lineSpan(source, lineAt(source, start));
  const near = text.slice(line.end, line.end + 2) || text.slice(0, line.start).slice(-2);
  return {
    source,
    start,
    end,
    quote,
    before: text.slice(Math.max(line.start, start - CONTEXT), start),
    after: text.slice(end, Math.min(line.end, end + CONTEXT)),
    lineEnd: /\r\n?|\n/.exec(near)?.[0] ?? '\n',
  };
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
  const native = /\.(tf|tfvars|tofu|hcl)$/i.test(source.path) && assignment.includes('=');
  const list = items.join(isBicep(place) ? inner : `,${inner}`) + (native ? ',' : '');
  // As `terraform fmt` has it, which aligns only values of one line.
  const opening = native ? ' = [' : `${assignment}[`;
  const start = place.start - (before.length - before.lastIndexOf(`${assignment}[`));
  return {
    span: { source, start, end: place.end + tail[0].length },
    text: opening + inner + list + lineEnd + indent,
  };
};

/** Items between brackets, parted by commas or, in Bicep and PowerShell, by line ends. */
const listItems: Layout = (place, items) => {
  const { source, before, after, lineEnd } = place;
  const previous = codeBefore(place);
  const next = after.replace(COMMENT, '').trim();
  const first = before.trim() === '';
  const bare = POWERSHELL.test(source.path) && /(?:=|[^\w@]\()$/.test(previous);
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
  return quote === "'" && BICEP.test(source.path);
}

/** The end of the code before a literal, without comments or white space. */
function codeBefore({ source, start, before }: Place): string {
  const code = (text: string): string =>
    text
      .replace(COMMENT, '')
      .replace(/(?:\s|\\[nrt]|`[nrt]|\\$|`$)+$/, '')
      .trimEnd();
  let found = code(before);
  for (let line = lineAt(source, start) - 1; found === '' && line > 0; line--) {
    found = code(textOf(lineSpan(source, line)).slice(-CONTEXT));
  }
  return found;
}

function indentUnit({ text }: Source): string {
  return /^(?:\t| {2,4})(?=\S)/m.exec(text)?.[0] ?? '  ';
}
