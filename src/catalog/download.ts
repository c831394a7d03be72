import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { unescape as percentDecoded } from 'node:querystring';
import type { Dispatcher } from 'undici';
import type { BuiltInListing } from '../built-in/built-in-roles.js';
import { decode } from '../source/encoding.js';
import type { Note } from '../wording/note.js';
import { today } from '../wording/today.js';
import { causeOf, UserError } from '../wording/user-error.js';
import { counted } from '../wording/words.js';
import { parseBuiltInListing } from './built-in-listing.js';
import { cachePath, writeCached } from './cache.js';
import { Catalog } from './catalog.js';
import { type Table, tableOf } from './entry.js';
import { parseListings } from './listing.js';
import type { Pin, PinnedFile } from './pin.js';
import type { Remote } from './remote.js';
import { patiently, Refusal } from './throttling.js';

/** How long a server may be silent. The whole download may take ten times as long. */
const TIMEOUT_MS = 30_000;
const MOST_BYTES = 256 * 1024 * 1024;
/** Azure lists over 20,000. Far fewer, taken as complete, would let wildcards pass. */
const FEWEST_OPERATIONS = 10_000;

/** Where a pinned file is kept between runs, byte for byte. */
interface CacheFile {
  name: string;
  note: Note;
}

export async function downloadCatalog(
  which: Remote,
  pin: Pin,
  note: Note,
  cacheFile?: CacheFile,
): Promise<Catalog> {
  const [bytes, url] = await downloadFile(which, pin, pin, cacheFile);
  const date = which === 'pinned' ? pin.date : today();
  return new Catalog(await wholeListing(bytes, url, note), { source: which, date, complete: true });
}

export async function downloadBuiltInRoles(
  which: Remote,
  pin: Pin,
  cacheFile?: CacheFile,
): Promise<{ text: string; listing: BuiltInListing }> {
  const [bytes, url] = await downloadFile(which, pin, pin.builtInRoles, cacheFile);
  return { text: decode(bytes).text, listing: wholeBuiltInListing(bytes, url) };
}

async function downloadFile(
  which: Remote,
  pin: Pin,
  file: PinnedFile,
  cacheFile?: CacheFile,
): Promise<[Uint8Array, URL]> {
  const url = listingUrl(pin, which === 'pinned' ? pin.commit : pin.branch, file);
  if (which === 'latest') return [await download(url), url];
  const kept = cacheFile && cachedBytes(cacheFile, file);
  if (kept) return [kept, url];
  const bytes = await download(url);
  if (blobId(bytes) !== file.blob) {
    throw new UserError(`${withoutLogin(url)} does not have the pinned hash ${file.blob}`);
  }
  if (cacheFile) writeCached(cacheFile.name, bytes, cacheFile.note);
  return [bytes, url];
}

function cachedBytes({ name, note }: CacheFile, { blob }: PinnedFile): Uint8Array | undefined {
  try {
    const bytes = readFileSync(cachePath(name));
    if (blobId(bytes) === blob) return bytes;
    note(`ignoring a damaged cache: ${name} does not have the pinned hash`);
  } catch {
    // Nothing was kept, or it cannot be read: downloading mends both.
  }
  return undefined;
}

export function wholeBuiltInListing(bytes: Uint8Array, url: URL): BuiltInListing {
  const listing = parseBuiltInListing(decode(bytes).text, withoutLogin(url));
  if (listing.complete) return listing;
  throw new UserError(
    `${withoutLogin(url)} lists only some of the built-in roles, so it is cut short`,
  );
}

export async function wholeListing(bytes: Uint8Array, url: URL, note: Note): Promise<Table> {
  const table = tableOf(
    await parseListings([{ file: withoutLogin(url), text: decode(bytes).text }], note),
  );
  if (table.names.length >= FEWEST_OPERATIONS) return table;
  const count = counted(table.names.length, 'operation');
  throw new UserError(`${withoutLogin(url)} lists only ${count}, so it is cut short`);
}

/** A mirror is laid out as the repository is, or is the listing itself, with the roles beside it. */
export function listingUrl(pin: Pin, ref: string, { path }: PinnedFile = pin): URL {
  const mirror = process.env.OVERREACH_CATALOG_URL;
  if (mirror && !/^https?:/i.test(URL.canParse(mirror) ? mirror : '')) {
    throw new UserError('OVERREACH_CATALOG_URL is not an http or https address');
  }
  const url = new URL(mirror || `https://raw.githubusercontent.com/${pin.repository}`);
  if (!url.pathname.endsWith('.json')) {
    url.pathname = `${url.pathname.replace(/\/$/, '')}/${ref}/${path}`;
  } else if (path !== pin.path) {
    url.pathname = url.pathname.replace(/[^/]*$/, posix.basename(path));
  }
  return url;
}

/** The id that git gives a file with these bytes. */
export function blobId(bytes: Uint8Array): string {
  return createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');
}

export async function download(url: URL, timeout: number = TIMEOUT_MS): Promise<Uint8Array> {
  try {
    return await patiently(() => downloadOnce(url, timeout));
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new UserError(`cannot download ${withoutLogin(url)}: ${causeOf(error)}`);
  }
}

async function downloadOnce(url: URL, timeout: number): Promise<Uint8Array> {
  // Node's own fetch ignores HTTPS_PROXY.
  const { fetch } = await import('undici');
  const dispatcher = await dispatcherOf();
  const stop = new AbortController();
  const after = (wait: number, cause: string): NodeJS.Timeout =>
    setTimeout(() => stop.abort(new Error(`${cause} within ${wait / 1000} s`)), wait);
  const [silence, limit] = [after(timeout, 'no answer'), after(timeout * 10, 'not finished')];
  try {
    const options = { dispatcher, signal: stop.signal, headers: loginOf(url) };
    const response = await fetch(withoutLogin(url) + url.search, options);
    if (!response.ok) throw new Refusal(response.status, response.headers.get('retry-after'));
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of response.body ?? []) {
      silence.refresh();
      size += chunk.length;
      if (size > MOST_BYTES) throw new Error('it is far larger than any listing');
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    throw stop.signal.reason ?? error;
  } finally {
    clearTimeout(silence);
    clearTimeout(limit);
    await dispatcher.destroy();
  }
}

async function dispatcherOf(): Promise<Dispatcher> {
  const { Agent, EnvHttpProxyAgent } = await import('undici');
  const { http_proxy, HTTP_PROXY, https_proxy, HTTPS_PROXY } = process.env;
  // Like curl, take a proxy without a scheme for an HTTP one.
  const [httpProxy, httpsProxy] = [http_proxy || HTTP_PROXY, https_proxy || HTTPS_PROXY].map(
    (proxy = '') => (proxy === '' || proxy.includes('://') ? proxy : `http://${proxy}`),
  );
  if (!httpProxy && !httpsProxy) return new Agent();
  // The agent announces itself as experimental, which is nothing that a user can act on.
  const { emitWarning } = process;
  process.emitWarning = () => {};
  try {
    return new EnvHttpProxyAgent({ httpProxy, httpsProxy });
  } catch {
    // The error may quote the address, and so its password.
    throw new UserError('HTTPS_PROXY or HTTP_PROXY is not an http or https address');
  } finally {
    process.emitWarning = emitWarning;
  }
}

function loginOf({ username, password }: URL): Record<string, string> {
  if (!username && !password) return {};
  const login = Buffer.from(percentDecoded(`${username}:${password}`));
  return { authorization: `Basic ${login.toString('base64')}` };
}

/** Without the credentials that a mirror's address may carry. */
function withoutLogin(url: URL): string {
  return url.origin + url.pathname;
}
