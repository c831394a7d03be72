// Builds dist/. Given a folder, builds a whole installation there instead.
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import ts from 'typescript';

interface Built {
  code: string;
  assets: Record<string, { source: string | Buffer }>;
}

const ncc: (entry: string, options: object) => Promise<Built> = createRequire(import.meta.url)(
  '@vercel/ncc',
);

/** The parser's runtime finds its WebAssembly by its own address, so it cannot be inlined. */
const VENDORED = {
  'web-tree-sitter': ['web-tree-sitter.js', 'web-tree-sitter.wasm'],
  '@tree-sitter-grammars/tree-sitter-hcl': ['tree-sitter-hcl.wasm'],
};

const root = resolve(process.argv[2] ?? '.');
const dist = join(root, 'dist');

function write(path: string, content: string | Buffer, mode: number = 0o644): void {
  mkdirSync(dirname(join(dist, path)), { recursive: true });
  writeFileSync(join(dist, path), content, { mode });
}

async function writeEntries(): Promise<void> {
  const bundle = (name: string): string => `import { ${name} } from './lib/index.js';\n`;
  const exported = Object.keys(await import('../src/index.js')).join(', ');
  const cli = `${bundle('cli')}await (await cli()).main(process.argv.slice(2));\n`;
  write('cli.js', `#!/usr/bin/env node\n${cli}`, 0o755);
  write('action.js', `${bundle('action')}await (await action()).run();\n`);
  write('index.js', `${bundle('library')}export const { ${exported} } = await library();\n`);
}

function writeTypes(): void {
  for (const module of ['index', 'report/report']) {
    const source = readFileSync(`src/${module}.ts`, 'utf8');
    write(`${module}.d.ts`, ts.transpileDeclaration(source, {}).outputText);
  }
}

function writeVendored(): string {
  return Object.entries(VENDORED)
    .map(([name, files]) => {
      const read = (file: string): Buffer => readFileSync(join('node_modules', name, file));
      for (const file of files) write(`lib/vendor/${file}`, read(file));
      return `\n\n${name}\n${read('LICENSE')}`;
    })
    .join('');
}

const { code, assets } = await ncc(resolve('src/bundle.ts'), {
  cache: false,
  quiet: true,
  esm: true,
  minify: true,
  target: 'es2022',
  transpileOnly: true,
  license: 'licenses.txt',
  // Our own data files ship beside dist/, not in it.
  filterAssetBase: resolve('node_modules'),
}).catch((error: Error) => {
  // Left to Node, the message would follow a megabyte of ncc's own source.
  console.error(error.message);
  process.exit(1);
});

rmSync(dist, { recursive: true, force: true });
write('lib/index.js', code);
const { 'licenses.txt': licences, 'package.json': _, ...chunks } = assets;
for (const [name, { source }] of Object.entries(chunks)) write(`lib/${name}`, source);
write('licenses.txt', licences.source + writeVendored());
await writeEntries();
writeTypes();
await (await import('./pages.js').catch(() => undefined))?.buildPages(join(dist, 'pages'));

if (root !== resolve('.')) {
  for (const path of ['catalog', 'rules', 'package.json']) {
    cpSync(path, join(root, path), { recursive: true });
  }
}
