import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { CLI, overreach, ROOT } from '../support/cli.js';
import { folder, role, write } from '../support/folder.js';
import { commit, GIT_ENV, git, repository } from '../support/git.js';

const WIDE = 'Microsoft.Net*ps/delete';
const TIGHT = 'Microsoft.Network/networkSecurityGroups/read';
const ODD_FILE = 'a;b=c]%3B&.json';
const ODD_NAME = '%0A##vso[task.complete result=Succeeded;]\n##[error]<b a="&">]]>\u0001\uffff';

/** Lints from a sub-folder a change that adds an error and a warning, and excludes a role. */
function lintChange(format, ...args) {
  const root = repository(folder(), {
    'infra/old.json': role(['*'], { Name: 'Old' }),
    'infra/x/a.json': role([TIGHT], { Name: 'Leaving' }),
    'infra/tight.json': role([TIGHT], { Name: 'Tight' }),
  });
  commit(root, {
    [`infra/${ODD_FILE}`]: role([WIDE, 'Microsoft.Cdn/*'], { Name: ODD_NAME }),
    '.overreach.yml': 'exclude: [infra/x]\n',
  });
  const env = { AGENT_TEMPDIRECTORY: folder() };
  return overreach(['-f', format, '--base', 'HEAD~', ...args], { cwd: join(root, 'infra'), env });
}

/** As the agent reads a log: a command may start anywhere in a line, and ends at the first `]`. */
function loggingCommands(log) {
  const unescaped = (text) =>
    text.replace(/%(3B|0D|0A|5D)/g, decodeURIComponent).replaceAll('%AZP25', '%');
  return [...log.matchAll(/##vso\[([\w.]+) ?([^\]\n]*)\](.*)/g)].map(
    ([, command, pairs, data]) => ({
      command,
      ...Object.fromEntries(
        [...pairs.matchAll(/([^;=]+)=([^;]+)/g)].map(([, key, value]) => [key, unescaped(value)]),
      ),
      data: unescaped(data),
    }),
  );
}

it('gives GitHub paths from the root, and tells it what left the check', () => {
  const files = [...lintChange('github').stdout.matchAll(/^::(\w+) title=([\w-]+),file=([^,]+)/gm)];
  expect(files.map((match) => decodeURIComponent(match.slice(1).join(' ')))).toEqual([
    'warning check-changed .overreach.yml',
    'warning no-longer-checked infra/x/a.json',
    `error wildcard-overreach infra/${ODD_FILE}`,
    `warning wildcard-overreach infra/${ODD_FILE}`,
  ]);
});

it("counts from the job's workspace where there is no repository", () => {
  const root = folder({ 'infra/a.json': role([WIDE]) });
  const options = { cwd: join(root, 'infra'), env: { GITHUB_WORKSPACE: root } };
  expect(overreach(['-f', 'github'], options).stdout).toContain('file=infra/a.json,');
});

it('gives Azure Pipelines an issue on each line, and a summary', () => {
  const { status, stdout } = lintChange('azure-pipelines');
  const commands = loggingCommands(stdout);
  const issue = { command: 'task.logissue', sourcepath: `infra/${ODD_FILE}`, columnnumber: '6' };
  expect([status, ...commands]).toMatchObject([
    1,
    { type: 'warning', sourcepath: '.overreach.yml', code: 'check-changed' },
    { type: 'warning', sourcepath: 'infra/x/a.json', code: 'no-longer-checked' },
    { ...issue, type: 'error', linenumber: '5', code: 'wildcard-overreach' },
    { ...issue, type: 'warning', linenumber: '6' },
    { command: 'task.uploadsummary' },
  ]);
  expect(commands[2].data).toContain('in role "%0A# #vso[task.complete');
  expect(stdout.match(/##(vso)?\[/g)).toHaveLength(commands.length);
  expect(readFileSync(commands[4].data, 'utf8')).toMatch(/1 role gains.*which holds 1 role/s);
});

describe("GitLab's Code Quality report", () => {
  it('has the fields that GitLab requires', () => {
    const issues = JSON.parse(lintChange('gitlab').stdout);
    expect(issues.map(({ severity }) => severity)).toEqual(['minor', 'minor', 'major', 'minor']);
    expect(issues[2]).toEqual({
      description: expect.stringMatching(/^Microsoft.Net\*ps\/delete grants [^\n]*$/),
      check_name: 'wildcard-overreach',
      fingerprint: expect.stringMatching(/^[\da-f]{32}$/),
      severity: 'major',
      location: { path: `infra/${ODD_FILE}`, lines: { begin: 5, end: 5 } },
    });
  });

  it('has distinct fingerprints that outlast a moved line, and is a list when empty', () => {
    const prints = (...roles) =>
      JSON.parse(overreach(['-f', 'gitlab'], { cwd: folder({ 'a.json': roles }) }).stdout).map(
        ({ fingerprint }) => fingerprint,
      );
    const before = prints(role([WIDE]), role([WIDE]));
    expect(new Set(before).size).toBe(before.length);
    expect(prints(role([TIGHT, WIDE]), role([TIGHT, WIDE]))).toEqual(before);
    expect(prints(role([TIGHT]))).toEqual([]);
  });
});

describe('the JUnit report', () => {
  const outcomes = (xml) =>
    [...xml.matchAll(/<testcase [^>]*?(?:\/>|>\s*<(\w+))/g)].map(([, kind = 'passed']) => kind);

  it('fails the cases that fail the run, and passes clean roles', () => {
    const { stdout } = lintChange('junit');
    expect(outcomes(stdout).join()).toBe('skipped,skipped,failure,skipped,passed,passed');
    expect(stdout).toContain('tests="6" failures="1" errors="0" skipped="3"');
    expect(stdout).toContain('Old&#34; has no new finding');
    expect(lintChange('junit', '--fail-on', 'warning').stdout).toContain('failures="2"');
  });

  it('has no markup, and no character that XML lacks, from a role', () => {
    const { stdout } = lintChange('junit');
    const tags =
      /<\/?(\?xml|test(suites?|case)|properties|failure|skipped|system-\w+)( \w+="[^"<]*")*[/?]?>/g;
    expect(stdout.replace(tags, '')).not.toMatch(/[<>\uffff]|&(?!#\d+;)|[^\P{Cc}\n]/u);
    expect(stdout).toContain('&#60;b a=&#34;&#38;&#34;&#62;');
  });
});

describe('the example', () => {
  /** Runs a script on a change that adds an error, with this build in place of the download. */
  function runScript(script, variables) {
    const cwd = repository(folder(), { 'old.json': role(['*'], { Name: 'Old' }) });
    const base = git(cwd, 'rev-parse', 'HEAD');
    commit(cwd, { 'new.json': role([WIDE]) });
    const temp = folder();
    write(temp, { npx: `#!/bin/sh\nshift 2\nexec node ${CLI} "$@" --catalog bundled\n` });
    chmodSync(join(temp, 'npx'), 0o755);
    const env = { ...GIT_ENV, PATH: `${temp}:${process.env.PATH}`, ...variables(base, temp) };
    return { cwd, temp, ...spawnSync('bash', ['-c', script], { cwd, env, encoding: 'utf8' }) };
  }
  const example = (name) => parse(readFileSync(join(ROOT, 'examples', name), 'utf8'));

  it('for Azure Pipelines fails a pull request on what it adds', () => {
    const { bash } = example('azure-pipelines.yml').steps.find((step) => step.bash);
    const run = runScript(bash, (_, temp) => ({
      BUILD_REASON: 'PullRequest',
      AGENT_TEMPDIRECTORY: temp,
    }));
    const files = loggingCommands(run.stdout).flatMap(({ sourcepath }) => sourcepath ?? []);
    expect([run.status, files]).toEqual([1, ['new.json']]);
    expect(existsSync(join(run.temp, 'overreach.xml'))).toBe(true);
  });

  it('for GitLab does so too, and writes both reports', () => {
    const { script, artifacts } = example('gitlab-ci.yml').overreach;
    const run = runScript(['set -e', ...script].join('\n'), (base) => ({
      CI_MERGE_REQUEST_DIFF_BASE_SHA: base,
    }));
    const report = (kind) => readFileSync(join(run.cwd, artifacts.reports[kind]), 'utf8');
    expect([run.status, JSON.parse(report('codequality')).length]).toEqual([1, 2]);
    expect(report('junit')).toContain('failures="1"');
  });
});
