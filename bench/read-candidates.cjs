// The least that any linter must do: find the files that could hold a role, and read them.
const { readdirSync, readFileSync } = require('node:fs');

function walk(folder) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = `${folder}/${entry.name}`;
    if (entry.isDirectory()) walk(path);
    else if (/\.(json|ya?ml|tf|bicep|sh|ps1|ts|py|cs)$/.test(entry.name))
      readFileSync(path, 'utf8');
  }
}

walk('.');
