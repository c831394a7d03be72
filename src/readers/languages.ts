// The language of text whose name does not give it, as the extension that a format would know.

const INTERPRETERS: [RegExp, string][] = [
  [/\b(?:pwsh|powershell)/, 'ps1'],
  [/\b(?:ba|da|a|k|z)?sh\b/, 'sh'],
  [/\bpython|\buv\b/, 'py'],
  [/\b(?:node|deno|bun|tsx|zx)\b/, 'ts'],
];
const JSON_START =
  /^\s*(?:(?:\/\/[^\r\n]*[\r\n]|\/\*[^*]*\*+(?:[^/*][^*]*\*+)*\/)\s*)*(?:\[\s*)?\{\s*(?:["'\u201c]|\/[/*])/;

/** In the order in which they are tried: a pipeline holds scripts, and a script holds anything. */
const GUESSES: [RegExp, string][] = [
  [/^(?:[ \t]*(?:#.*)?[\r\n])*[ \t]*(?:---|- |[\w-]+:\s)/, 'yml'],
  [/^[ \t]*(?:(?:resource|module|variable|data)[ \t]+"|locals[ \t]*\{)/m, 'tf'],
  [/^[ \t]*(?:(?:resource|module) \w+ '|param \w+ [a-z]|targetScope|@export\()/m, 'bicep'],
  [/\b[A-Z][a-z]+-Az[A-Z]/, 'ps1'],
  [/\baz\s+(?:role|rest|ad)\b/, 'sh'],
  [/^(?:[ \t]*(?:#.*|\/\/.*)?[\r\n])*[ \t]*[\w-]+[ \t]+=\s/, 'tfvars'],
  [/^\s*[{[]/, 'json'],
];

/** What the first characters say beyond doubt: a `#!` line, or the start of JSON. */
export function statedLanguage(start: string): string | undefined {
  const line = /^#!.*/.exec(start)?.[0];
  if (line) return INTERPRETERS.find(([interpreter]) => interpreter.test(line))?.[1];
  return JSON_START.test(start) ? 'json' : undefined;
}

/** For text that must be read as something. The reader of programs takes any text. */
export function likeliestLanguage(text: string): string {
  return statedLanguage(text) ?? GUESSES.find(([sign]) => sign.test(text))?.[1] ?? 'ts';
}
