// Bundles the browser code and styles of the HTML report and the explorer.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';

const ROOT = resolve(import.meta.dirname, '..');

const ENTRIES = {
  'report.js': 'src/web/report/main.ts',
  'explorer.js': 'src/web/explorer/main.ts',
  'style.css': 'src/web/styles/all.css',
};

export async function buildPages(folder: string): Promise<void> {
  mkdirSync(folder, { recursive: true });
  for (const [name, entry] of Object.entries(ENTRIES)) {
    const { outputFiles, metafile } = await build({
      absWorkingDir: ROOT,
      entryPoints: [entry],
      bundle: true,
      minify: true,
      format: 'esm',
      target: 'es2022',
      mainFields: ['module', 'main'],
      preserveSymlinks: true,
      metafile: true,
      write: false,
    });
    const text = outputFiles[0].text + licencesOf(Object.keys(metafile.inputs));
    if (/<!--|<\/(script|style)/i.test(text)) throw new Error(`${name} cannot be put inline`);
    writeFileSync(join(folder, name), text);
  }
}

/** A page travels alone, so it carries the licences of the packages in it. */
function licencesOf(inputs: string[]): string {
  const packages = inputs.flatMap(
    (path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  return [...new Set(packages)]
    .sort()
    .map((path) => {
      const file = readdirSync(join(ROOT, path)).find((name) => /^licen[cs]e/i.test(name));
      if (!file) throw new Error(`${path} has no licence file`);
      const licence = readFileSync(join(ROOT, path, file), 'utf8').replaceAll('\r', '');
      return `/*! ${path.replace(/.*node_modules\//, '')}\n${licence.trim()}\n*/\n`;
    })
    .join('');
}
