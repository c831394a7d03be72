// Runs the built Action as GitHub's runner does: a child process with no node_modules in reach.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parse } from 'yaml';
import { commit, GIT_ENV, git, repository } from './git.js';
import { REPOSITORY, startGitHub, TOKEN } from './github.js';

const PROJECT = resolve(import.meta.dirname, '../..');
export const ACTION = parse(readFileSync(join(PROJECT, 'action.yml'), 'utf8'));
/** The path of the Node that GitHub runs the Action on, if one is at hand. */
export const NODE_24 = process.env.NODE_24 || undefined;

/** A copy of the build in `scratch`, pinned to a listing that is made here. */
export function install(scratch) {
  const home = join(scratch, 'action');
  for (const part of ['dist', 'catalog', 'rules', 'package.json']) {
    const from = join(process.env.OVERREACH_INSTALLATION ?? PROJECT, part);
    cpSync(from, join(home, part), { recursive: true });
  }
  const listing = listingFrom(readFileSync(join(home, 'catalog/operations.txt'), 'utf8'));
  const blob = createHash('sha1').update(`blob ${listing.length}\0`).update(listing).digest('hex');
  const pin = join(home, 'catalog/pin.json');
  writeFileSync(pin, JSON.stringify({ ...JSON.parse(readFileSync(pin, 'utf8')), blob }));
  return { scratch, home, listing };
}

/** The bundled operations, and enough made-up ones to pass for Azure's whole listing. */
function listingFrom(bundled) {
  const real = [...bundled.matchAll(/^([cd]) (\S+)$/gm)].map(([, plane, name]) => ({
    name,
    isDataAction: plane === 'd',
  }));
  const filler = Array.from({ length: 10_000 - real.length + 10 }, (_, i) => ({
    name: `Example.Filler/things${i}/read`,
    isDataAction: false,
  }));
  return Buffer.from(
    JSON.stringify([{ operations: real, resourceTypes: [{ operations: filler }] }]),
  );
}

/** A repository on the stand-in, with these files on `main`, and ways to work on it. */
export async function project(installation, files, format = 'sha1') {
  const folder = mkdtempSync(join(installation.scratch, 'project-'));
  const origin = repository(join(folder, 'origin'), files, format);
  git(origin, 'branch', 'change');
  const github = await startGitHub(origin, installation.listing);
  const push = (branch, changes) => {
    git(origin, 'switch', '--quiet', branch);
    return commit(origin, changes);
  };

  /** The pull request's event, and the merge commit that GitHub makes for it. */
  const pullEvent = () => {
    const [base, head] = git(origin, 'rev-parse', 'main', 'change').split('\n');
    const tree = git(origin, 'merge-tree', '--write-tree', base, head);
    const merge = git(origin, 'commit-tree', tree, '-p', base, '-p', head, '-m', 'Merge');
    git(origin, 'update-ref', 'refs/pull/1/merge', merge);
    const payload = { pull_request: { number: 1, head: { sha: head }, base: { sha: base } } };
    return { name: 'pull_request', payload, sha: merge };
  };
  const event = (name, payload = {}) => ({ name, payload, sha: git(origin, 'rev-parse', 'main') });

  /** `prepare` is a step between the checkout and the Action. A `cold` run has nothing cached. */
  const run = async ({ on = pullEvent(), ref = on.sha, path = '.', prepare, ...options } = {}) => {
    const job = mkdtempSync(join(folder, 'job-'));
    const checkout = join(job, 'workspace', path);
    mkdirSync(checkout, { recursive: true });
    // As actions/checkout leaves it with `persist-credentials: false`.
    git(checkout, 'init', '--quiet', `--object-format=${format}`);
    git(checkout, 'remote', 'add', 'origin', `${github.url}/${REPOSITORY}`);
    git(checkout, 'fetch', '--quiet', '--depth=1', origin, ref);
    git(checkout, 'checkout', '--quiet', '--detach', 'FETCH_HEAD');
    prepare?.(checkout);
    return { checkout, ...(await runAction(installation, github, job, on, options)) };
  };
  return { origin, github, push, pullEvent, event, run, scratch: folder };
}

async function runAction({ home }, github, job, on, options) {
  const { inputs, cold, node = process.execPath } = options;
  const file = (name, content = '') => {
    writeFileSync(join(job, name), content);
    return join(job, name);
  };
  const defaults = Object.entries(ACTION.inputs).map(([name, input]) => [name, input.default]);
  const given = { ...Object.fromEntries(defaults), 'github-token': TOKEN, ...inputs };
  const env = {
    ...GIT_ENV,
    ...Object.fromEntries(
      Object.entries(given).map(([name, value]) => [`INPUT_${name.toUpperCase()}`, value ?? '']),
    ),
    GITHUB_ACTIONS: 'true',
    GITHUB_WORKSPACE: join(job, 'workspace'),
    GITHUB_REPOSITORY: REPOSITORY,
    GITHUB_SERVER_URL: github.url,
    GITHUB_API_URL: github.url + github.settings.apiPath,
    GITHUB_SHA: on.sha,
    GITHUB_EVENT_NAME: on.name,
    GITHUB_EVENT_PATH: file('event.json', JSON.stringify(on.payload)),
    GITHUB_OUTPUT: file('output'),
    GITHUB_STEP_SUMMARY: file('summary'),
    RUNNER_TEMP: job,
    OVERREACH_CATALOG_URL: `${github.url}/listing.json`,
    OVERREACH_CACHE_DIR: join(cold ? job : home, 'cache'),
    ...options.env,
  };
  const { status, log } = await new Promise((done) => {
    const settings = { cwd: env.GITHUB_WORKSPACE, env, maxBuffer: 2 ** 28 };
    execFile(node, [join(home, ACTION.runs.main)], settings, (error, stdout, stderr) =>
      done({ status: error?.code ?? 0, log: stdout + stderr }),
    );
  });
  if (github.faults.length > 0) throw new Error(github.faults.join('\n'));
  if ([TOKEN, btoa(`x-access-token:${TOKEN}`)].some((secret) => log.includes(secret))) {
    throw new Error('the token is in the log');
  }
  const pairs = readFileSync(env.GITHUB_OUTPUT, 'utf8').matchAll(/^(.+)<<(.+)\n(.*)\n\2$/gm);
  const outputs = Object.fromEntries([...pairs].map(([, name, , value]) => [name, value]));
  const path = outputs['report-file'] ?? '';
  const report = existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined;
  const summary = readFileSync(env.GITHUB_STEP_SUMMARY, 'utf8');
  return { status, log, commands: commandsIn(log), outputs, report, summary, temp: job };
}

/** Every workflow command that the runner would find in a log. */
function commandsIn(log) {
  return log.split(/[\r\n]/).flatMap((line) => {
    if (line.includes('##[')) return { command: 'legacy', message: line };
    const [, command, properties = '', message] = /^\s*::([\w-]+) ?(.*?)::(.*)$/.exec(line) ?? [];
    const pairs = properties.split(',').filter(Boolean);
    const decoded = Object.fromEntries(pairs.map((pair) => pair.split('=').map(unescaped)));
    return command ? { command, ...decoded, message: unescaped(message) } : [];
  });
}

function unescaped(text) {
  return text.replace(/%(0A|0D|3A|2C|25)/g, decodeURIComponent);
}
