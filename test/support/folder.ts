import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A scratch folder with these files, removed when the test ends. */
export function folder(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'overreach-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  write(root, files);
  return root;
}

/** Writes text and bytes as they are, and anything else as JSON. */
export function write(root, files) {
  for (const [path, content] of Object.entries(files)) {
    const raw = typeof content === 'string' || content instanceof Uint8Array;
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), raw ? content : `${JSON.stringify(content, null, 2)}\n`);
  }
}

/** A valid role in the shape that `az role definition create` takes. */
export function role(actions, more = {}) {
  return {
    Name: 'Example',
    Description: 'An example.',
    Actions: actions,
    AssignableScopes: ['/subscriptions/00000000-0000-0000-0000-000000000000'],
    ...more,
  };
}
