import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** One request that an SDK can send. */
export interface Call {
  method: string;
  url: string;
}

/** Where each generation of the SDK keeps its unbundled JavaScript. */
const CODE_FOLDERS = ['dist/esm', 'dist-esm/src', 'esm'];
const STYLES = [
  /\bpath:\s*"(?<url>[^"]+)",\s*httpMethod:\s*"(?<method>\w+)"/g,
  /\bhttpMethod:\s*"(?<method>\w+)",\s*(?:baseUrl:[^\n]*\s*)?path:\s*"(?<url>[^"]+)"/g,
  /expandUrlTemplate\(\s*"(?<url>[^"]+)"(?:(?!expandUrlTemplate)[\s\S])*?\.path\(path\)\s*\.(?<method>\w+)\(/g,
  /\.path\(\s*"(?<url>[^"]+)"[^()]*\)\s*\.(?<method>\w+)\(/g,
];

/** The calls in one file of an SDK, which is read as text and never run. */
export function callsIn(code: string): Call[] {
  return STYLES.flatMap((style) =>
    Array.from(code.matchAll(style), ({ groups = {} }) => ({
      method: groups.method.toUpperCase(),
      url: groups.url,
    })),
  );
}

/** A call for each value of a placeholder whose type lists them, such as DNS's `{recordType}`. */
export function spellOut(call: Call, declarations: string): Call[] {
  const [placeholder, name] = /\{(\w+Type)\}/.exec(call.url) ?? [];
  if (!placeholder) return [call];
  const union = new RegExp(`type ${name} = ("[^;]*");`, 'i').exec(declarations)?.[1];
  const values = union?.match(/\w+/g) ?? [placeholder];
  return values.map((value) => ({ ...call, url: call.url.replace(placeholder, value) }));
}

export function callsOfPackage(root: string): Call[] {
  const folder = CODE_FOLDERS.map((name) => join(root, name)).find(existsSync);
  if (!folder) return [];
  const read = (path: string): string => readFileSync(join(folder, path), 'utf8');
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  const models = paths.filter((path) => path.startsWith('models'));
  const declarations = models
    .filter((path) => path.endsWith('.d.ts'))
    .map(read)
    .join('\n');
  return paths
    .filter((path) => path.endsWith('.js') && !models.includes(path))
    .flatMap((path) => callsIn(read(path)))
    .flatMap((call) => spellOut(call, declarations));
}
