import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Parser } from 'web-tree-sitter';
import { installedPath } from '../../../disk/installation.js';

/** The bundle keeps these files in vendor/, since the runtime does not survive being inlined. */
function locate(file: string, inPackage: string): string {
  const vendored = installedPath(`dist/lib/vendor/${file}`);
  return existsSync(vendored) ? vendored : installedPath(`node_modules/${inPackage}/${file}`);
}

export async function loadParser(): Promise<Parser> {
  const runtime = locate('web-tree-sitter.cjs', 'web-tree-sitter');
  const treeSitter: typeof import('web-tree-sitter') = createRequire(runtime)(runtime);
  const grammar = readFileSync(
    locate('tree-sitter-hcl.wasm', '@tree-sitter-grammars/tree-sitter-hcl'),
  );
  await treeSitter.Parser.init();
  return new treeSitter.Parser().setLanguage(await treeSitter.Language.load(grammar));
}
