import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const LOG_BYTES = 2 ** 30;
const TYPES = ['Compute/disks', 'Compute/virtualMachines', 'Network/virtualNetworks'];
/** Only the last line has it, so a role with it shows that all of the log was read. */
const LAST = 'Microsoft.Network/routeTables/delete';
const REPORT_PEAK = `process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS))`;

/** The peak resident memory of `synthesize` on 1 GiB of diagnostic JSON Lines. */
export async function synthesizeMemory(cli: string): Promise<{ bytes: number; peakBytes: number }> {
  const folder = mkdtempSync(join(tmpdir(), 'overreach-bench-'));
  try {
    const log = join(folder, 'activity.jsonl');
    writeLog(log);
    const hook = `data:text/javascript,${encodeURIComponent(REPORT_PEAK)}`;
    const args = ['--import', hook, cli, 'synthesize', log, '--catalog', 'bundled'];
    const filter = ['--caller', 'user-0@example.com', '--since', '2026-01-01'];
    const run = spawnSync(process.execPath, [...args, ...filter], {
      cwd: folder,
      encoding: 'utf8',
    });
    const peak = /^peak (\d+)$/m.exec(run.stderr);
    if (run.status !== 0 || !peak || !JSON.parse(run.stdout).Actions.includes(LAST)) {
      throw new Error(`synthesize did not read the whole log: ${run.stderr}`);
    }
    return { bytes: statSync(log).size, peakBytes: Number(peak[1]) * 1024 };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function writeLog(path: string): void {
  const file = openSync(path, 'w');
  for (let size = 0, count = 0; size < LOG_BYTES; ) {
    let batch = '';
    for (const end = count + 100; count < end; count++) {
      batch += line(count, `Microsoft.${TYPES[count % 3]}/${count % 7 ? 'write' : 'delete'}`);
    }
    writeFileSync(file, batch);
    size += batch.length;
  }
  writeFileSync(file, line(0, LAST));
  closeSync(file);
}

function line(count: number, action: string): string {
  const guid = (number: number): string =>
    `00000000-0000-0000-0000-${String(number).padStart(12, '0')}`;
  const type = action.slice(0, action.lastIndexOf('/'));
  const scope = `/subscriptions/${guid(count % 5)}/resourceGroups/group/providers/${type}/item-${count}`;
  const event = {
    time: new Date(Date.UTC(2026, 5, 1) + count * 1000).toISOString(),
    resourceId: scope.toUpperCase(),
    operationName: action.toUpperCase(),
    category: 'Administrative',
    resultType: 'Success',
    resultSignature: 'Succeeded.OK',
    correlationId: guid(count),
    identity: {
      authorization: {
        scope,
        action,
        evidence: { role: 'Contributor', principalId: guid(count % 4) },
      },
      claims: {
        appid: guid(99),
        'http://schemas.microsoft.com/identity/claims/objectidentifier': guid(count % 4),
        'http://schemas.xmlsoap.org/ws/2005/05/identity/claims/upn': `user-${count % 4}@example.com`,
      },
    },
    properties: { statusCode: 'OK', responseBody: JSON.stringify({ id: scope }) },
  };
  return `${JSON.stringify(event)}\n`;
}
