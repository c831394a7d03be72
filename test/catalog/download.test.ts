import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { blobId, download } from '../../src/catalog/download.js';
import { loadCatalog, updateCatalog } from '../../src/catalog/load.js';
import { folder } from '../support/folder.js';
import { manyEntries, providersOf } from './shapes.js';
import { standIn } from './stand-in.js';

const LISTING = JSON.stringify(providersOf(manyEntries()));

// The real pin's hash is that of a file which is not ours to keep.
vi.mock('../../src/catalog/pin.js', () => ({
  readPin: () => ({
    repository: 'owner/record',
    branch: 'main',
    path: 'azure/operations.json',
    commit: 'c0ffee',
    blob: blobId(Buffer.from(LISTING)),
    date: '2026-01-02',
  }),
}));

let cache = '';
let notes = [];
const load = (choice) => loadCatalog(choice, (note) => notes.push(note));

async function mirror(answer = (response) => response.end(LISTING)) {
  const server = await standIn(answer);
  vi.stubEnv('OVERREACH_CATALOG_URL', server.url);
  return server;
}

beforeEach(async () => {
  notes = [];
  cache = folder();
  vi.stubEnv('OVERREACH_CACHE_DIR', cache);
  await mirror((response) => response.writeHead(500).end());
});
afterEach(() => vi.unstubAllEnvs());

it("computes git's blob id", () => {
  expect(blobId(Buffer.from('hello\n'))).toBe('ce013625030ba8dba906f756967f9e9ca394464a');
});

describe('a throttled download', () => {
  it.each([
    ['seconds', '0'],
    ['a date', new Date(0).toUTCString()],
  ])('is tried three more times, with retry-after in %s', async (_, wait) => {
    const { requests } = await mirror((to) => to.writeHead(429, { 'retry-after': wait }).end());
    await expect(load('pinned')).rejects.toThrow('the server answered 429');
    expect(requests).toHaveLength(4);
  });

  it('is given up, rather than tried early, if the wait is long', async () => {
    const { requests } = await mirror((to) => to.writeHead(429, { 'retry-after': 3600 }).end());
    await expect(load('pinned')).rejects.toThrow('asks to wait 3600 s');
    expect(requests).toHaveLength(1);
  });
});

describe('the cache', () => {
  it('spares a second download of the pinned listing', async () => {
    const { requests } = await mirror();
    const [first, second] = [await load('pinned'), await load('pinned')];
    expect(requests.map(({ url }) => url)).toEqual(['/c0ffee/azure/operations.json']);
    expect(second.info).toEqual({ source: 'pinned', date: '2026-01-02', complete: true });
    expect([second.names, second.marks]).toEqual([first.names, first.marks]);
    expect(readdirSync(cache)).toEqual([expect.stringMatching(/^pinned-\w{40}\.txt$/)]);
  });

  it('never stands in for the latest listing', async () => {
    const { requests } = await mirror();
    await load('latest');
    await load('latest');
    expect(requests.map(({ url }) => url)).toEqual(Array(2).fill('/main/azure/operations.json'));
  });

  it('is replaced when it is damaged', async () => {
    const { requests } = await mirror();
    await load('pinned');
    const file = join(cache, readdirSync(cache)[0]);
    const whole = readFileSync(file, 'utf8');
    writeFileSync(file, whole.slice(0, 5000));
    expect((await load('pinned')).names).toHaveLength(10_000);
    expect(notes).toEqual([expect.stringContaining('ignoring a damaged cache')]);
    expect([requests.length, readFileSync(file, 'utf8') === whole]).toEqual([2, true]);
  });

  it('is not needed for a download to be used', async () => {
    await mirror();
    vi.stubEnv('OVERREACH_CACHE_DIR', join(folder({ file: '' }), 'file', 'below'));
    expect((await load('pinned')).names).toHaveLength(10_000);
    expect(notes).toEqual([expect.stringContaining('was not cached')]);
  });

  it('keeps what was there when an update fails', async () => {
    await mirror();
    await updateCatalog('latest', () => {});
    await mirror((response) => response.end(LISTING.slice(0, -100)));
    await expect(updateCatalog('latest', () => {})).rejects.toThrow('cut short');
    expect((await load(undefined)).names).toHaveLength(10_000);
    expect(readdirSync(cache)).toEqual(['current.txt']);
  });
});

it('leaves the network alone unless asked', async () => {
  const { requests } = await mirror();
  expect((await load(undefined)).info).toMatchObject({ source: 'bundled', complete: false });
  expect(notes).toEqual([expect.stringContaining('overreach catalog update')]);
  await load('bundled');
  expect(requests).toHaveLength(0);
  await updateCatalog('pinned', () => {});
  expect((await load(undefined)).info.source).toBe('pinned');
  expect(requests).toHaveLength(1);
});

describe('a download', () => {
  const dropped = (response) =>
    response
      .writeHead(200, { 'content-length': LISTING.length })
      .write(LISTING.slice(0, 1000), () => response.destroy());
  const nested = (entry) => ({ ...entry, name: entry.name.replace('/', '/accounts/') });
  const few = JSON.stringify(providersOf(manyEntries(50).map(nested)));

  it.each([
    ['another hash', 'pinned', (response) => response.end(`${LISTING} `), 'the pinned hash'],
    ['a dropped connection', 'latest', dropped, 'cannot download'],
    ['too few operations', 'latest', (response) => response.end(few), 'only 50 operations'],
    ['a web page', 'latest', (response) => response.end('<html>'), 'not a catalog'],
    ['an error', 'pinned', (response) => response.writeHead(404).end(), 'answered 404'],
  ])('with %s is refused and not cached', async (_, choice, answer, cause) => {
    await mirror(answer);
    await expect(updateCatalog(choice, () => {})).rejects.toThrow(cause);
    expect(readdirSync(cache)).toEqual([]);
  });

  it.each([
    ['never answers', () => {}],
    ['stalls', (response) => response.write('[')],
  ])('gives up on a server that %s', async (_, answer) => {
    const { url } = await standIn(answer);
    await expect(download(new URL(url), 100)).rejects.toThrow('no answer within 0.1 s');
  });

  it("sends a mirror's credentials, and never prints them", async () => {
    const { host, requests } = await standIn((response) => response.writeHead(403).end());
    vi.stubEnv('OVERREACH_CATALOG_URL', `http://me:s%40cret%@${host}/list.json?sig=token`);
    await expect(load('latest')).rejects.toMatchObject({
      message: `cannot download http://${host}/list.json: the server answered 403`,
    });
    expect(requests[0].url).toBe('/list.json?sig=token');
    expect(requests[0].headers.authorization).toBe(`Basic ${btoa('me:s@cret%')}`);
  });

  it.each(['OVERREACH_CATALOG_URL', 'HTTP_PROXY'])('names a malformed %s only', async (name) => {
    vi.stubEnv(name, 'ftp://me:secret@[');
    const { message } = await load('latest').catch((error) => error);
    expect(message).toContain(`${name} is not an http or https address`);
    expect(message).not.toContain('secret');
  });

  it('goes through a proxy, unless NO_PROXY names the mirror', async () => {
    const target = await mirror();
    const proxy = await standIn((response) => response.writeHead(502).end());
    const tunnels = [];
    proxy.server.on('connect', (request, client) => {
      tunnels.push(request.url);
      const upstream = connect(target.server.address().port, '127.0.0.1');
      client.write('HTTP/1.1 200 OK\r\n\r\n');
      for (const socket of [client, upstream]) socket.on('error', () => socket.destroy());
      client.pipe(upstream).pipe(client);
    });
    vi.stubEnv('HTTP_PROXY', proxy.host);
    expect((await load('latest')).names).toHaveLength(10_000);
    vi.stubEnv('NO_PROXY', '127.0.0.1');
    await load('latest');
    expect([tunnels, target.requests.length]).toEqual([[target.host], 2]);
  });
});
