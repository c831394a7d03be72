import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse as parseHcl } from '@cdktf/hcl2json';
import { describe, expect, it } from 'vitest';
import { timeOf } from '../../src/activity/time.js';
import { readUsage } from '../../src/activity/usage.js';
import { synthesize } from '../../src/analysis/synthesize.js';
import { lint } from '../../src/lint/lint.js';
import { reportOf } from '../../src/report/json.js';
import { overreach } from '../support/cli.js';
import { folder, role } from '../support/folder.js';
import { bundled, catalogOf } from '../support/lint.js';
import { COMPLETE_CATALOG, hasListing, listedOperations } from '../support/shared.js';
import { CALLS, event, SHAPES, SUBSCRIPTION } from './logs.js';

const vm = (end) => `Microsoft.Compute/virtualMachines/${end}`;
const BLOB = 'Microsoft.Storage/storageAccounts/blobServices/containers/blobs/read';
const CONTROL = ['delete', 'read', 'restart/action', 'start/action', 'write'].map(vm);
const TABLE = `operation\tplane\n${CONTROL.map((name) => `${name}\tcontrol\n`).join('')}${BLOB}\tdata\n`;
const LOG = SHAPES['the CLI'](CALLS);

async function fromFiles(files, filter = {}, catalog = catalogOf(CONTROL)) {
  const notes = [];
  const wanted = { ...filter, callers: new Set(filter.callers) };
  const usage = await readUsage([folder(files)], wanted, (note) => notes.push(note));
  return { ...synthesize(catalog, usage.sightings.values()), usage, notes };
}

function run(args, files = {}, options = {}) {
  const cwd = folder({ 'catalog.tsv': TABLE, 'log.json': LOG, ...files });
  return {
    cwd,
    ...overreach(['synthesize', '--catalog', 'catalog.tsv', ...args], { cwd, ...options }),
  };
}

describe.each(Object.entries(SHAPES))('a log from %s', (_, write) => {
  const files = { 'log.txt': write(CALLS) };

  it('shows what was used, what was denied and what is no operation', async () => {
    const { used, denied, ignored, usage } = await fromFiles(files);
    expect(used.control).toEqual(['restart/action', 'start/action', 'write'].map(vm));
    expect(denied).toEqual([{ operation: vm('delete'), events: 1 }]);
    expect(ignored.map((name) => name.toLowerCase())).toEqual([
      'microsoft.authorization/policies/audit/action',
      'microsoft.compute/nothing/action',
    ]);
    expect([...usage.subscriptions]).toEqual([SUBSCRIPTION]);
  });

  it('is filtered by any name of the caller, and by time', async () => {
    const used = async (filter) => (await fromFiles(files, filter)).used.control;
    for (const caller of ['bob@example.com', 'object-of-bob', 'app-of-bob']) {
      expect(await used({ callers: [caller] })).toEqual([vm('restart/action')]);
    }
    const [since, until] = ['2026-06-02', '2026-06-02T13:00Z'].map(timeOf);
    expect(await used({ since, until })).toEqual([vm('start/action')]);
  });
});

describe('an event', () => {
  const outcome = async (...events) => {
    const { used, denied } = await fromFiles({ 'log.json': SHAPES['the CLI'](events) });
    return [used.control, denied.map(({ operation }) => operation)];
  };
  const refusal = (code, message = '') =>
    event(vm('write'), { status: 'Failed', code: 'Forbidden', error: { code, message } });

  it('that a policy refused was still allowed by the role', async () => {
    expect(await outcome(refusal('RequestDisallowedByPolicy'))).toEqual([[vm('write')], []]);
  });

  it('names the linked operation that was denied', async () => {
    const message = `it does not have permission to perform action(s) '${vm('read')}' on the scope`;
    const linked = refusal('LinkedAuthorizationFailed', message);
    expect(await outcome(linked)).toEqual([[vm('write')], [vm('read')]]);
  });

  it('that succeeded counts, though the same was denied elsewhere', async () => {
    const events = [refusal('AuthorizationFailed'), event(vm('write'))];
    expect(await outcome(...events)).toEqual([[vm('write')], [vm('write')]]);
  });

  it('that failed for no stated reason is not granted', async () => {
    const log = `OperationNameValue,ActivityStatusValue\n${vm('write')},Start\n${vm('write')},Failure`;
    expect(await fromFiles({ 'log.csv': log })).toMatchObject({
      used: { control: [] },
      failed: [vm('write')],
    });
  });

  it('counts if its outcome lies beyond the end of the log', async () => {
    expect(await outcome(event(vm('write'), { status: 'Started' }))).toEqual([[vm('write')], []]);
  });
});

describe('reading', () => {
  it('takes plain lists, in folders at any depth, and says what it skipped', async () => {
    const { used, ignored, notes } = await fromFiles({
      'a/b/list.txt': `# needed, for now\r\n${vm('WRITE')} # why\r\n\r\n${vm('*')}`,
      'list.json': [vm('read')],
      'empty.json': [],
      'notes.md': vm('delete'),
    });
    expect([used.control, ignored]).toEqual([[vm('read'), vm('write')], [vm('*')]]);
    expect(notes.join('\n')).toMatch(/skipped 1 file.*notes\.md\n.*empty\.json holds no events/);
  });

  it('says when a page is missing', async () => {
    const page = { value: JSON.parse(LOG), nextLink: 'https://example.invalid' };
    expect((await fromFiles({ 'log.json': page })).notes[0]).toContain('nextLink');
  });

  it('keeps every well-formed name on a partial catalog', async () => {
    const list = 'Contoso.Shop/carts/write\nSign in\nContoso.Shop/*';
    expect(await fromFiles({ 'list.txt': list }, {}, bundled)).toMatchObject({
      used: { control: ['Contoso.Shop/carts/write'] },
      reads: { control: ['Contoso.Shop/carts/read'] },
      unlisted: ['Contoso.Shop/carts/write'],
    });
  });

  it.each([
    ['cut JSON', LOG.slice(0, -10), /log\.txt:\d+: the JSON is cut short/],
    ['a broken line', '{"operationName":"A.B/c/write"}\n{"a":}\n', 'log.txt:2: the record'],
    ['a cut row', 'OperationNameValue,Caller\nA.B/c/write,me\nA.B/d', 'log.txt:3: the CSV'],
    ['another table', 'Name,Size\na,1\n', 'no column names the operation'],
    ['another document', JSON.stringify(role(['*'])), 'not an Activity Log'],
    ['an archive', Buffer.from([0x1f, 0x8b, 8, 0, 0]), 'unpack it'],
    ['a time in doubt', 'OperationName,Time\nA.B/c/write,01/02/2026 10:00', 'log.txt:2: the time'],
  ])('refuses %s', async (_, content, cause) => {
    const filter = content.includes('Time\n') ? { since: 0 } : {};
    await expect(fromFiles({ 'log.txt': content }, filter)).rejects.toThrow(cause);
  });

  it.each([
    ['a JSON array', 'the CLI'],
    ['an envelope', 'Event Hubs'],
    ['a CSV in UTF-16', 'Log Analytics, as CSV in UTF-16'],
  ])('streams %s that is larger than the heap', (_, shape) => {
    const padded = event(vm('write'), { error: { message: 'x'.repeat(20_000) } });
    const input = SHAPES[shape]([...Array(1500).fill(padded), event(vm('delete'))]);
    const { stdout } = run(['-'], {}, { input, node: ['--max-old-space-size=24'] });
    expect(JSON.parse(stdout).Actions).toEqual([vm('delete'), vm('write')]);
  });
});

describe("the portal's CSV", () => {
  const local = (...times) =>
    `\ufeff"TimeGenerated [Local Time]",OperationNameValue,ActivityStatusValue\r\n${times.map((time, i) => `"${time}",${CONTROL[i].toUpperCase()},Success\r\n`).join('')}`;

  it.each([
    ['6/1/2026, 11:30:00.000 PM', '6/2/2026, 2:30:00.000\u202fAM'],
    ['1.6.2026, 23:30:00.000', '2.6.2026, 02:30:00.000'],
  ])("has its local times read in this machine's zone: %s", (...times) => {
    // Berlin is two hours ahead in June, so only the second is on 2 June in UTC.
    const args = ['log.csv', '--since', '2026-06-02'];
    const inZone = (TZ) => run(args, { 'log.csv': local(...times) }, { env: { TZ } });
    const berlin = inZone('Europe/Berlin');
    expect(JSON.parse(berlin.stdout).Actions).toEqual([vm('read')]);
    expect(berlin.stderr).toContain('taken to be in Europe/Berlin');
    expect(JSON.parse(inZone('America/New_York').stdout).Actions).toEqual(CONTROL.slice(0, 2));
  });

  it('needs no time that can be read, unless a period is asked for', async () => {
    const files = { 'log.csv': local('02/06/2026, 14:00:00.000') };
    expect(await fromFiles(files)).toMatchObject({ used: { control: [vm('delete')] }, notes: [] });
    await expect(fromFiles(files, { since: 0 })).rejects.toThrow('the day or the month');
  });

  it('may have lines of spaces', async () => {
    const { used } = await fromFiles({ 'log.csv': `${local('6/1/2026, 1:00:00 PM')}  \r\n` });
    expect(used.control).toEqual([vm('delete')]);
  });

  it("reads a time in the browser's own words", () => {
    const time = timeOf('Mon Jun 01 2026 15:00:00 GMT+0200 (Central European Summer Time)');
    expect(time).toBe(Date.UTC(2026, 5, 1, 13));
  });

  it.each([
    ['OperationNameValue', 'Operation name,Status\nCreate or Update Disk,Succeeded\n', {}],
    ['Caller', local('6/1/2026, 1:00:00 PM'), { callers: ['me'] }],
    ['TimeGenerated', `OperationNameValue,Caller\n${vm('write')},me\n`, { since: 0 }],
  ])('is refused where it lacks %s', async (column, text, filter) => {
    await expect(fromFiles({ 'log.csv': text }, filter)).rejects.toThrow(`the column ${column}`);
  });
});

describe('the role', () => {
  const NAME = 'It\'s "odd" \\ ${a} $${b} %{c} \n\u202e ##[x] é';

  it.each(['role.json', 'role.tf', 'role.bicep'])(
    'in %s reads back as what was used, and passes strict',
    async (file) => {
      const args = ['log.json', 'list.txt', '--name', NAME, '--output', file];
      const { cwd, status } = run(args, { 'list.txt': BLOB.toUpperCase() });
      const options = { cwd, paths: [file], catalog: 'catalog.tsv', preset: 'strict' };
      const { roles, findings } = reportOf(await lint(options));
      expect([status, findings]).toEqual([0, []]);
      const actions = ['restart/action', 'start/action', 'write'].map(vm);
      expect(roles).toMatchObject([
        {
          name: NAME,
          complete: true,
          permissions: [{ actions, dataActions: [BLOB] }],
          effective: { control: 3, data: 1 },
        },
      ]);
      const text = readFileSync(join(cwd, file), 'utf8');
      expect(text).toContain(`/subscriptions/${SUBSCRIPTION}`);
      expect(text).toContain('omits most reads and the data plane');
      expect(text).not.toMatch(/\u202e|##\[/);
    },
  );

  it("is valid to HashiCorp's own parser", async () => {
    const { stdout } = run(['log.json', '--format', 'terraform', '--name', NAME]);
    const { resource } = await parseHcl('role.tf', stdout);
    const [[definition]] = Object.values(resource.azurerm_role_definition);
    expect(definition.permissions[0].actions).toHaveLength(3);
  });

  it.skipIf(!hasListing).each(['role.json', 'role.tf', 'role.bicep'])(
    "in %s can hold any of Azure's names",
    async (file) => {
      const names = listedOperations()
        .map(({ operation }) => operation)
        .filter((name, index) => index % 20 === 0 || /[^\w./]/.test(name));
      const args = ['list.txt', '--catalog', COMPLETE_CATALOG, '--output', file];
      const { cwd } = run(args, { 'list.txt': names.join('\n').toUpperCase() });
      const options = { cwd, paths: [file], catalog: COMPLETE_CATALOG, preset: 'strict' };
      const { roles, summary } = reportOf(await lint(options));
      const [{ actions, dataActions }] = roles[0].permissions;
      expect([...actions, ...dataActions].sort()).toEqual(names.sort());
      expect(summary.errors).toBe(0);
    },
  );

  it('gets the reads only on request, and lists what it left out', () => {
    const { stdout, stderr } = run(['log.json']);
    expect(stdout).not.toContain(vm('read'));
    for (const words of ['--add-reads adds 1 read', 'Microsoft.Compute/nothing/action', 'denied']) {
      expect(stderr).toContain(words);
    }
    const args = [
      'log.json',
      '--add-reads',
      '--caller',
      'BOB@example.com',
      '--until',
      '2026-06-03',
    ];
    expect(JSON.parse(run(args).stdout).Actions).toEqual([vm('read'), vm('restart/action')]);
  });

  it.each([
    [['--caller', 'eve'], 'the callers are ann@example.com and bob@example.com'],
    [['--since', '2026-06-04'], 'no operation was used'],
    [['--since', '2026-02-30'], 'It must be like'],
    [['--scope', '/'], 'It must be like'],
    [['--output', 'log.json'], 'would overwrite the log'],
    [['--role', 'catalog.tsv'], 'defines no Azure role'],
  ])('is not written with %j', (args, cause) => {
    const stderr = expect.stringContaining(cause);
    expect(run(['log.json', ...args])).toMatchObject({ status: 2, stdout: '', stderr });
  });
});

describe('--role', () => {
  const files = { 'old.json': role([vm('*')], { NotActions: [vm('write')], DataActions: [BLOB] }) };

  it('shows what nobody used apart from what the log cannot show, and what was denied', () => {
    expect(
      run(['log.json', '--role', 'old.json', '--caller', 'ann@example.com'], files).stdout,
    ).toBe(
      `"Example" at old.json:1
  Granted and unused: 2 operations
    - ${vm('delete')}
    - ${vm('restart/action')}
  Cannot be judged: 2 operations. The Activity Log omits most reads and the data plane.
  Used, but not granted by this role: 1 operation
    + ${vm('write')}

Denied: 1 operation
  ! ${vm('delete')} (1 event)
Catalog: catalog.tsv, date unknown, 6 operations.
`,
    );
  });

  it('gives JSON, and can write the new role too', () => {
    const { cwd, stdout } = run(
      ['log.json', '--role', 'old.json', '-f', 'json', '-o', 'new.json'],
      files,
    );
    const { roles, used } = JSON.parse(stdout);
    expect(roles).toMatchObject([{ unused: [vm('delete')], unrecorded: [vm('read'), BLOB] }]);
    expect(JSON.parse(readFileSync(join(cwd, 'new.json'), 'utf8')).Actions).toEqual(used);
  });
});
