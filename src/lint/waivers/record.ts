import { applyEdits, modify } from 'jsonc-parser';
import { isMap, isScalar, isSeq, parseDocument, stringify } from 'yaml';

const STYLE = { lineWidth: 0, aliasDuplicateObjects: false, version: '1.1' } as const;

/** A config's text with more entries under `allow`. All that was there stays as it was written. */
export function withEntries(path: string, text: string, entries: object[]): string {
  const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
  if (/\.jsonc?$/i.test(path)) return inJson(text, entries, lineEnd);
  return inYaml(text.replaceAll('\r\n', '\n'), entries).replaceAll('\n', lineEnd);
}

function inJson(text: string, entries: object[], eol: string): string {
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const formattingOptions = { eol, insertSpaces: indent[0] === ' ', tabSize: indent.length };
  const put = (into: string, path: (string | number)[], value: unknown): string =>
    applyEdits(into, modify(into, path, value, { formattingOptions }));
  const hasList = /"allow"\s*:\s*\[/.test(text);
  if (!hasList) return put(text, ['allow'], entries);
  return entries.reduce((sofar: string, entry) => put(sofar, ['allow', -1], entry), text);
}

function inYaml(text: string, entries: object[]): string {
  const document = parseDocument(text);
  const root = document.contents;
  const pair = isMap(root) && root.items.find(({ key }) => isScalar(key) && key.value === 'allow');
  const list = pair ? pair.value : undefined;
  const lines = (indent: number): string =>
    stringify(entries, STYLE).replace(/^(?=.)/gm, ' '.repeat(indent));
  const columnOf = (offset: number): number => offset - text.lastIndexOf('\n', offset - 1) - 1;
  const after = (offset: number, more: string): string => {
    const end = `${text}\n`.indexOf('\n', offset - 1);
    return `${text.slice(0, end)}\n${more}${text.slice(end + 1)}`;
  };

  const margin = isMap(root) ? columnOf(root.range[0]) : 0;
  const isFlow = (isMap(root) && root.flow) || (isSeq(list) && list.flow);
  if (!isFlow && !pair) {
    const block = `${' '.repeat(margin)}allow:\n${lines(margin + 2)}`;
    if (isMap(root)) return after(root.range[1], block);
    return `${text}${/[^\n]$/.test(text) ? '\n' : ''}${block}`;
  }
  if (!isFlow && isSeq(list)) return after(list.range[1], lines(columnOf(list.range[0])));
  if (!isFlow && isScalar(list) && list.source === '' && pair && isScalar(pair.key)) {
    return after(pair.key.range[1], lines(margin + 2));
  }
  // No line can be slipped into brackets. The library keeps the comments, if not the spacing.
  if (isSeq(list)) {
    list.flow = list.items.length > 0;
    for (const entry of entries) document.addIn(['allow'], document.createNode(entry));
  } else document.set('allow', document.createNode(entries));
  return document.toString({ lineWidth: 0 });
}
