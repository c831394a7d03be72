// The inputs of the benchmark, made afresh and the same on every run.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export type Files = Iterable<[path: string, text: string]>;

export function writeFiles(root: string, files: Files): string {
  for (const [path, text] of files) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return root;
}

export function jsonRole(name: string, actions: string[], notActions: string[] = []): string {
  const role = {
    Name: name,
    Actions: actions,
    NotActions: notActions,
    AssignableScopes: ['/subscriptions/1'],
  };
  return JSON.stringify(role, null, 2);
}

/** Names from all over the catalog. Every fourth has a wildcard for its verb. */
export function patterns(names: string[], count: number, from: number = 0): string[] {
  return Array.from({ length: count }, (_, i) => {
    const name = names[((from + i) * 7919) % names.length];
    return i % 4 === 0 ? name.replace(/[^/]+$/, '*') : name;
  });
}

export function* jsonRoles(names: string[], count: number): Files {
  yield ['.gitignore', 'node_modules/\n*.tfstate\n*.log\n'];
  yield ['roles/backup.json', readFileSync('examples/roles/backup.json', 'utf8')];
  for (let i = 1; i < count; i++) {
    yield [`roles/${i}.json`, jsonRole(`Role ${i}`, patterns(names, 12, i * 12))];
  }
}

export function* codeRoles(): Files {
  for (const path of ['terraform/main.tf', 'terraform/locals.tf', 'network-operator.bicep']) {
    yield [path, readFileSync(`examples/roles/${path}`, 'utf8')];
  }
}

/** Each is repeated to about 2 kB. Some say "actions", as real files do. */
const FILLER: Record<string, (line: number) => string> = {
  ts: (i) => `export const value${i} = compute(${i});\n`,
  md: (i) => `Paragraph ${i} says what the service does.\n`,
  py: (i) => `value_${i} = compute(${i})\n`,
  cs: (i) => `var value${i} = Compute(${i});\n`,
  json: (i) => `  "setting${i}": { "enabled": true },\n`,
  yml: (i) => `step${i}:\n  uses: actions/checkout@v6\n`,
  tf: (i) => `resource "azurerm_subnet" "s${i}" {\n  name = "s${i}"\n}\n`,
  bicep: (i) => `param setting${i} string = 'value ${i}'\n`,
  sh: (i) => `az group create --name "group-${i}"\n`,
  ps1: (i) => `New-AzResourceGroup -Name 'group-${i}'\n`,
};

export function* otherFiles(count: number): Files {
  const kinds = Object.entries(FILLER).map(([extension, line]) => {
    const body = Array.from({ length: 50 }, (_, i) => line(i)).join('');
    return [extension, extension === 'json' ? `{\n${body}  "last": 1\n}\n` : body];
  });
  for (let i = 0; i < count; i++) {
    const [extension, text] = kinds[i % kinds.length];
    yield [`src/${Math.floor(i / 1000)}/${Math.floor(i / 20) % 50}/file${i}.${extension}`, text];
  }
}
