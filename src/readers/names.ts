// Content decides what a file is. These are the names that say it is not worth a look.

const endingIn = (extensions: string): RegExp =>
  new RegExp(`\\.(?:${extensions.trim().split(/\s+/).join('|')})$`, 'i');

const PROSE = endingIn('md mdx markdown rst adoc html? css scss');
const BINARY = endingIn(`png jpe?g gif ico svg webp pdf mp[34] woff2? ttf zip t?gz jar nupkg
  docx pptx xlsx vsdx dll exe so wasm pyc class`);
const OTHER_LANGUAGE = endingIn('rs rb php java kt scala c h [ch]pp swift d\\.ts min\\.js');
/** These may hold a role as it once was, but deploy none. */
const RECORD = endingIn(`tfstate backup bak orig old log lock map snap golden har sarif jsonl
  ndjson ipynb`);
const SAMPLE_VARIABLES =
  /(?:\.tfvars(?:\.json)?|\.bicepparam|parameters\.json)[.-](?:example|sample|dist)$/i;
/** A program's tests and mocks make up roles, and often copy Azure's own. */
const PROGRAM_TEST =
  /(?:[._-](?:test|spec|mock)s?\.(?:[cm]?[jt]sx?|py|go)|(?:^|\/)(?:test_[^/]*|conftest)\.py|Tests?\.cs)$/;

const ONLY_WHEN_NAMED = new RegExp(
  [PROSE, BINARY, OTHER_LANGUAGE, RECORD, SAMPLE_VARIABLES].map(({ source }) => source).join('|'),
  'i',
);

/** Whether a walk leaves a file alone. */
export function isReadOnlyWhenNamed(name: string): boolean {
  return ONLY_WHEN_NAMED.test(name) || PROGRAM_TEST.test(name);
}

/** Whether no role could be loaded from a file either. */
export function isNeverData(name: string): boolean {
  return PROSE.test(name) || BINARY.test(name) || OTHER_LANGUAGE.test(name);
}
