import { createHash } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import { readText } from '../disk/files.js';
import { installedPath } from '../disk/installation.js';

interface Page {
  /** Which of the bundles in dist/pages draws it. */
  script: 'report' | 'explorer';
  /** These two go into the page as they are, so they hold nothing from a role or a catalog. */
  title: string;
  withoutScript: string;
  /** All that is untrusted. It travels compressed and in base64, so it cannot be taken for markup. */
  data: unknown;
}

/** One file that holds its style, script and data, and is allowed to load nothing else. */
export function htmlPage({ script, title, withoutScript, data }: Page): string {
  const [code, style] = [built(`${script}.js`), built('style.css')];
  const policy = [
    "default-src 'none'",
    `script-src ${policySource(code)}`,
    `style-src ${policySource(style)}`,
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ];
  const packed = deflateSync(JSON.stringify(data), { level: 9 }).toString('base64');
  // The empty icon keeps a browser from asking a server for one.
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<noscript><p class="banner">${withoutScript}</p></noscript>
<script id="data" type="application/octet-stream">${packed}</script>
<script type="module">${code}</script>
</body>
</html>
`;
}

/** A browser hashes with its line ends normalised, and Git may have changed them on checkout. */
function built(name: string): string {
  return readText(installedPath(`dist/pages/${name}`)).replace(/\r\n?/g, '\n');
}

function policySource(content: string): string {
  return `'sha256-${createHash('sha256').update(content).digest('base64')}'`;
}
