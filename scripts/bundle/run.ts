// Builds dist/. Given a folder, builds a whole installation there instead.
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import ts from 'typescript';
import { bundleCode, minified } from './code.js';
import { licencesOf } from './licences.js';
import { buildPages } from './pages.js';

/** The parser's runtime finds its WebAssembly by its own address, so it cannot be inlined. */
const VENDORED = [
  'web-tree-sitter/web-tree-sitter.cjs',
  'web-tree-sitter/web-tree-sitter.wasm',
  '@tree-sitter-grammars/tree-sitter-hcl/tree-sitter-hcl.wasm',
].map((file) => resolve('node_modules', file));

/** minimatch is published with these built in. */
const INSIDE_MINIMATCH = [
  'balanced-match',
  'brace-expansion',
  '@isaacs/nonrecursive-glob-match',
].map((name) => resolve('node_modules', name));

const root = resolve(process.argv[2] ?? '.');
const dist = join(root, 'dist');

function write(path: string, content: string | Buffer): void {
  mkdirSync(dirname(join(dist, path)), { recursive: true });
  writeFileSync(join(dist, path), content, { mode: path === 'cli.js' ? 0o755 : 0o644 });
}

const code = await bundleCode();

rmSync(dist, { recursive: true, force: true });
write('package.json', '{ "type": "commonjs" }\n');
for (const [path, content] of code.files) write(path, content);
for (const file of VENDORED)
  write(`lib/vendor/${basename(file)}`, minified(file, readFileSync(file)));
const inputs = [...code.inputs, ...VENDORED, ...INSIDE_MINIMATCH];
write('licenses.txt', licencesOf(inputs).join('\n\n'));
for (const module of ['index', 'report/report', 'lint/summary']) {
  const source = readFileSync(`src/${module}.ts`, 'utf8');
  write(`${module}.d.ts`, ts.transpileDeclaration(source, {}).outputText);
}
await buildPages(join(dist, 'pages'));

if (root !== resolve('.')) {
  for (const path of ['catalog', 'rules', 'package.json']) {
    cpSync(path, join(root, path), { recursive: true });
  }
}
