// Builds dist/. Given a folder, builds a whole installation there instead.
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import { transformSync } from 'esbuild';
import ts from 'typescript';
import { licencesOf } from './licences.js';
import { buildPages } from './pages.js';

interface Built {
  code: string;
  assets: Record<string, { source: string | Buffer }>;
  stats: {
    compilation: { modules: Iterable<{ resource?: string; modules?: { resource?: string }[] }> };
  };
}

const ncc: (entry: string, options: object) => Promise<Built> = createRequire(import.meta.url)(
  '@vercel/ncc',
);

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

/** commander requires this module at once and never uses it, which costs a tenth of a small lint. */
const LAZY_CHILD_PROCESS =
  "module.exports = new Proxy({}, { get: (_, name) => require('node:child_process')[name] });\n";

const root = resolve(process.argv[2] ?? '.');
const dist = join(root, 'dist');

function write(path: string, content: string | Buffer, mode: number = 0o644): void {
  mkdirSync(dirname(join(dist, path)), { recursive: true });
  writeFileSync(join(dist, path), content, { mode });
}

function writeLibrary(name: string, content: string | Buffer): void {
  const options = {
    minify: true,
    target: 'node20',
    define: { 'import.meta.dirname': '__dirname' },
  };
  write(`lib/${name}`, /\.c?js$/.test(name) ? transformSync(content, options).code : content);
}

/** CommonJS, which Node loads faster than ES modules. */
async function writeEntries(): Promise<void> {
  const bundle = "require('./lib/index.js')";
  write('package.json', '{ "type": "commonjs" }\n');
  const cli = `${bundle}.cli().then(({ main }) => main(process.argv.slice(2)));\n`;
  write('cli.js', `#!/usr/bin/env node\n${cli}`, 0o755);
  write('action.js', `${bundle}.action().then(({ run }) => run());\n`);
  // One by one, which is how `import` finds the names.
  const names = Object.keys(await import('../src/index.js'));
  const exported = names.map((name) => `exports.${name} = library.${name};\n`).join('');
  write('index.js', `const { library } = ${bundle};\n${exported}`);
}

function writeTypes(): void {
  for (const module of ['index', 'report/report']) {
    const source = readFileSync(`src/${module}.ts`, 'utf8');
    write(`${module}.d.ts`, ts.transpileDeclaration(source, {}).outputText);
  }
}

/** ncc's own list of licences leaves out the packages that it merges into our modules. */
function writeLicences({ compilation }: Built['stats'], vendored: string[]): void {
  const modules = [...compilation.modules].flatMap((module) => module.modules ?? module);
  const files = modules.flatMap(({ resource }) => resource ?? []);
  write('licenses.txt', licencesOf([...files, ...vendored, ...INSIDE_MINIMATCH]).join('\n\n'));
}

const { code, assets, stats } = await ncc(resolve('src/bundle.ts'), {
  cache: false,
  quiet: true,
  esm: false,
  target: 'es2022',
  transpileOnly: true,
  mainFields: ['module', 'main'],
  externals: { 'node:child_process': './child-process.js' },
  // Our own data files ship beside dist/, not in it.
  filterAssetBase: resolve('node_modules'),
}).catch((error: Error) => {
  // Left to Node, the message would follow a megabyte of ncc's own source.
  console.error(error.message);
  process.exit(1);
});

rmSync(dist, { recursive: true, force: true });
writeLibrary('index.js', code);
const { 'package.json': _, ...chunks } = assets;
for (const [name, { source }] of Object.entries(chunks)) writeLibrary(name, source);
write('lib/child-process.js', LAZY_CHILD_PROCESS);
for (const file of VENDORED) writeLibrary(`vendor/${basename(file)}`, readFileSync(file));
writeLicences(stats, VENDORED);
await writeEntries();
writeTypes();
await buildPages(join(dist, 'pages'));

if (root !== resolve('.')) {
  for (const path of ['catalog', 'rules', 'package.json']) {
    cpSync(path, join(root, path), { recursive: true });
  }
}
