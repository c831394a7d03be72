import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Parser } from 'web-tree-sitter';
import { installedPath } from '../../../disk/installation.js';

/** The bundle keeps these files in vendor/, since the runtime does not survive being inlined. */
function locate(file: string, inPackage: string): string {
  const vendored = installedPath(`dist/lib/vendor/${file}`);
  return existsSync(vendored) ? vendored : installedPath(`node_modules/${inPackage}/${file}`);
}

export interface Runtime {
  parser: Parser;
  /** The most memory that its trees have taken at one time. */
  peakBytes(): number;
}

/** The runtime's own defaults, in pages of 64 KiB: from 32 MiB to 2 GiB. */
const MEMORY = { initial: 512, maximum: 32_768 };

/** A parser with a memory of its own, each time. */
export async function loadRuntime(): Promise<Runtime> {
  const runtime = locate('web-tree-sitter.cjs', 'web-tree-sitter');
  const load = createRequire(runtime);
  const treeSitter: typeof import('web-tree-sitter') = load(runtime);
  delete load.cache[load.resolve(runtime)];
  const grammar = readFileSync(
    locate('tree-sitter-hcl.wasm', '@tree-sitter-grammars/tree-sitter-hcl'),
  );
  const wasmMemory = new WebAssembly.Memory(MEMORY);
  await treeSitter.Parser.init({ wasmMemory });
  return {
    parser: new treeSitter.Parser().setLanguage(await treeSitter.Language.load(grammar)),
    peakBytes: () => wasmMemory.buffer.byteLength,
  };
}
