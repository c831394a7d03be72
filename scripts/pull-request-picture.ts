// Runs the built Action on a pull request at the tests' stand-in for GitHub, and draws the comments
// that it leaves. Usage: tsx scripts/pull-request-picture.ts [CATALOG]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { marked } from 'marked';
import { chromium } from 'playwright-core';

interface Thread {
  path: string;
  line: number;
  start_line?: number;
  body: string;
}

const PICTURE = 'docs/images/pull-request.png';
const STYLE = `
body { margin: 0; padding: 16px; width: 900px; color: #1f2328; background: #fff;
  font: 14px/1.5 "Noto Sans", "Liberation Sans", sans-serif; }
.box { border: 1px solid #d1d9e0; border-radius: 6px; overflow: hidden; }
body > .box + .box { margin-top: 16px; }
.bar { background: #f6f8fa; border-bottom: 1px solid #d1d9e0; padding: 6px 16px; color: #59636e; }
.bar b { color: #1f2328; }
.body { padding: 2px 16px; }
h3, h4, p, ul, table, details, .body > .box { margin: 10px 0; }
code, .line { font: 12px/20px "Liberation Mono", monospace; }
code { background: #eff1f3; border-radius: 6px; padding: 2px 4px; }
a { color: #0969da; }
table { border-collapse: collapse; }
th, td { border: 1px solid #d1d9e0; padding: 6px 13px; }
sub { color: #59636e; }
.line { white-space: pre; padding: 0 16px; }
.plus { background: #dafbe1; }
.minus { background: #ffebe9; }`;

function role(Name: string, Actions: string[]): object {
  const AssignableScopes = ['/subscriptions/00000000-0000-0000-0000-000000000000'];
  return { Name, Description: `For the ${Name}s.`, Actions, AssignableScopes };
}

const NETWORK = ['Microsoft.Network/loadBalancers/read'];
const ASSIGNMENT = readFileSync('examples/shop/access.tf', 'utf8');
const BEFORE = {
  'infra/access.tf': ASSIGNMENT.slice(0, ASSIGNMENT.indexOf('resource "azurerm_role_assignment"')),
  'roles/network.json': role('Network Operator', NETWORK),
};
const AFTER = {
  'infra/access.tf': ASSIGNMENT,
  'roles/network.json': role('Network Operator', [...NETWORK, 'Microsoft.Net*Pools/delete']),
};

function lines(kind: 'plus' | 'minus', texts: string[]): string {
  const escaped = (text: string): string => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  const sign = kind === 'plus' ? '+' : '-';
  return texts.map((text) => `<div class="line ${kind}">${sign} ${escaped(text)}</div>`).join('');
}

function box(bar: string, content: string): string {
  return `<div class="box"><div class="bar">${bar}</div>${content}</div>`;
}

/** GitHub shows a suggestion as a diff against the lines under the comment. */
function rendered(body: string, replaced: string[] = []): string {
  const renderer = new marked.Renderer();
  const plain = renderer.code.bind(renderer);
  renderer.code = (token): string =>
    token.lang === 'suggestion'
      ? box('Suggested change', lines('minus', replaced) + lines('plus', token.text.split('\n')))
      : plain(token);
  return `<div class="body">${marked(body, { renderer, breaks: true })}</div>`;
}

async function comments(scratch: string): Promise<string> {
  // Test support carries no types, so it is kept from the compiler.
  const support = new URL('../test/support/runner.ts', import.meta.url).href;
  const { install, project } = await import(support);
  const { origin, github, push, run } = await project(install(scratch), BEFORE);
  try {
    push('change', AFTER);
    const catalog = process.argv[2] && resolve(process.argv[2]);
    await run({ inputs: { catalog, 'built-in-roles': 'bundled' } });
    const threads = github.threads().map(({ path, line, start_line, body }: Thread) => {
      const text = readFileSync(join(origin, path), 'utf8').split('\n');
      const shown = text.slice((start_line ?? line) - 1, line);
      return box(`<b>${path}</b> line ${line}`, lines('plus', shown) + rendered(body, shown));
    });
    const summary = rendered(github.state.comments[0].body);
    return box('<b>github-actions</b> commented', summary) + threads.join('');
  } finally {
    github.stop();
  }
}

const scratch = mkdtempSync(join(tmpdir(), 'overreach-'));
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
  args: [
    '--disable-quic',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-lcd-text',
  ],
});
try {
  const page = await browser.newPage({ viewport: { width: 932, height: 100 } });
  await page.setContent(
    `<!doctype html><meta charset="utf-8"><style>${STYLE}</style>${await comments(scratch)}`,
  );
  await page.screenshot({ path: PICTURE, fullPage: true });
  const shrunk = spawnSync('pngquant', ['--force', '--nofs', '--output', PICTURE, '96', PICTURE]);
  if (shrunk.status !== 0)
    console.warn('Without pngquant, the picture is about three times as large.');
} finally {
  await browser.close();
  rmSync(scratch, { recursive: true, force: true });
}
