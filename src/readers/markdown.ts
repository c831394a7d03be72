const FENCE = /^[ \t]*(`{3,}|~{3,})[ \t]*([\w#-]*)([^\r\n]*)/gm;
/** The rest are guessed, since `console` or `hcl` can each be one of several. */
const LABELS: [RegExp, string][] = [
  [/^json/i, 'json'],
  [/^ya?ml$/i, 'yml'],
  [/^bicep$/i, 'bicep'],
  [/powershell|^pwsh$|^ps1$/i, 'ps1'],
  [/^py/i, 'py'],
  [/^go/i, 'go'],
  [/^(cs|csharp|c#)$/i, 'cs'],
  [/^(ts|js|typescript|javascript)$/i, 'ts'],
];

export const MARKDOWN_NAME = /\.(md|mdx|markdown)$/i;

interface CodeBlock {
  start: number;
  end: number;
  language?: string;
}

/** The fenced blocks. One that is never closed runs to the end. */
export function codeBlocksIn(text: string): CodeBlock[] {
  const blocks: CodeBlock[] = [];
  let opening = '';
  for (const { 0: line, 1: fence, 2: label, 3: rest, index } of text.matchAll(FENCE)) {
    if (opening === '' && !rest.includes('`')) {
      const language = LABELS.find(([pattern]) => pattern.test(label))?.[1];
      blocks.push({ start: index + line.length, end: text.length, language });
      opening = fence;
    } else if (opening !== '' && fence.startsWith(opening) && (label + rest).trim() === '') {
      blocks[blocks.length - 1].end = index;
      opening = '';
    }
  }
  return blocks;
}
