import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import type { Parser } from 'web-tree-sitter';

/** The bundle keeps these files in vendor/, since the runtime does not survive being inlined. */
function locate(file: string, inPackage: string): string {
  const here = fileURLToPath(import.meta.url);
  const vendored = join(dirname(here), ['vendor', file].join('/'));
  if (existsSync(vendored)) return vendored;
  const folders = createRequire(here).resolve.paths(inPackage) ?? [];
  return folders.map((folder) => join(folder, inPackage, file)).find(existsSync) ?? vendored;
}

export async function loadParser(): Promise<Parser> {
  const runtime = pathToFileURL(locate('web-tree-sitter.js', 'web-tree-sitter')).href;
  const treeSitter: typeof import('web-tree-sitter') = await import(
    /* webpackIgnore: true */ runtime
  );
  const grammar = readFileSync(
    locate('tree-sitter-hcl.wasm', '@tree-sitter-grammars/tree-sitter-hcl'),
  );
  // V8 would optimise the lexer at once, and the process would wait for that longer than a lint
  // takes. It reads this budget when it instantiates a module, so others keep the usual one.
  setFlagsFromString('--wasm-tiering-budget=1000000000');
  try {
    await treeSitter.Parser.init();
    return new treeSitter.Parser().setLanguage(await treeSitter.Language.load(grammar));
  } finally {
    setFlagsFromString('--wasm-tiering-budget=1800000');
  }
}
