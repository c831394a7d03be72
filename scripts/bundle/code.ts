// Bundles all that runs in Node. ncc makes a chunk for each `import()`, which loads when needed.
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { transformSync } from 'esbuild';
import * as library from '../../src/index.js';

export interface Bundle {
  /** By their paths in dist/. */
  files: [path: string, content: string | Buffer][];
  /** The files that went into them, whose licences must ship too. */
  inputs: string[];
}

interface Output {
  code: string;
  assets: Record<string, { source: string | Buffer }>;
  stats: {
    compilation: { modules: Iterable<{ resource?: string; modules?: { resource?: string }[] }> };
  };
}

const ncc: (entry: string, options: object) => Promise<Output> = createRequire(import.meta.url)(
  '@vercel/ncc',
);

const BUNDLE = "require('./lib/index.js')";

/** Node finds the names that `import` can take from CommonJS only where each is spelt out. */
const EXPORTS = Object.keys(library).map((name) => `exports.${name} = library.${name};\n`);

const ENTRY_POINTS: Bundle['files'] = [
  ['cli.js', `#!/usr/bin/env node\n${BUNDLE}.runCommand();\n`],
  ['action.js', `${BUNDLE}.runAction();\n`],
  ['index.js', `const { library } = ${BUNDLE};\n${EXPORTS.join('')}`],
];

export async function bundleCode(): Promise<Bundle> {
  const { code, assets, stats } = await ncc(resolve('scripts/bundle/entry.ts'), {
    cache: false,
    quiet: true,
    esm: false,
    // Only for the wrapper around each module: V8 parses a `function` once, and an arrow twice.
    target: 'es5',
    transpileOnly: true,
    mainFields: ['module', 'main'],
    // Our own data files ship beside dist/, not in it.
    filterAssetBase: resolve('node_modules'),
  }).catch((error: Error) => {
    // Left to Node, the message would follow a megabyte of ncc's own source.
    console.error(error.message);
    process.exit(1);
  });
  const { 'package.json': _, ...chunks } = assets;
  const files = [...ENTRY_POINTS];
  for (const [name, { source }] of Object.entries({ 'index.js': { source: code }, ...chunks })) {
    files.push([`lib/${name}`, minified(name, source)]);
  }
  // ncc's own list of licences leaves out the packages that it merges into our modules.
  const modules = [...stats.compilation.modules].flatMap((module) => module.modules ?? module);
  return { files, inputs: modules.flatMap(({ resource }) => resource ?? []) };
}

export function minified(name: string, content: string | Buffer): string | Buffer {
  if (!/\.c?js$/.test(name)) return content;
  // dist/ is CommonJS, which Node loads faster than ES modules.
  const define = { 'import.meta.dirname': '__dirname' };
  return transformSync(content, { minify: true, target: 'node20', define }).code;
}
