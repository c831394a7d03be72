import { createHash } from 'node:crypto';
import { decode } from '../text/encoding.js';
import { causeOf, UserError } from '../text/user-error.js';
import { numeral } from '../text/words.js';
import { Catalog } from './catalog.js';
import { tableOf } from './entry.js';
import { parseListing } from './listing.js';
import type { Pin } from './pin.js';

const TIMEOUT_MS = 30_000;
const MOST_BYTES = 256 * 1024 * 1024;
/** Azure lists over 20,000. Far fewer, taken as complete, would let wildcards pass. */
const FEWEST_OPERATIONS = 10_000;

export type Remote = 'pinned' | 'latest';

export async function downloadCatalog(which: Remote, pin: Pin): Promise<Catalog> {
  const url = listingUrl(pin, which === 'pinned' ? pin.commit : pin.branch);
  const bytes = await download(url);
  if (which === 'pinned' && blobId(bytes) !== pin.blob) {
    throw new UserError(`${shown(url)} does not have the pinned hash ${pin.blob}`);
  }
  const table = tableOf(parseListing(decode(bytes).text, shown(url)));
  if (table.names.length < FEWEST_OPERATIONS) {
    const count = numeral(table.names.length);
    throw new UserError(`${shown(url)} lists only ${count} operations, so it is cut short`);
  }
  const date = which === 'pinned' ? pin.date : new Date().toISOString().slice(0, 10);
  return new Catalog(table, { source: which, date, complete: true });
}

/** A mirror is laid out as the repository is, or is the one file. */
export function listingUrl(pin: Pin, ref: string): URL {
  const mirror = process.env.OVERREACH_CATALOG_URL;
  if (mirror && !/^https?:/i.test(URL.canParse(mirror) ? mirror : '')) {
    throw new UserError('OVERREACH_CATALOG_URL is not an http or https address');
  }
  const url = new URL(mirror || `https://raw.githubusercontent.com/${pin.repository}`);
  if (!url.pathname.endsWith('.json')) {
    url.pathname = `${url.pathname.replace(/\/$/, '')}/${ref}/${pin.path}`;
  }
  return url;
}

/** The id that git gives a file with these bytes. */
export function blobId(bytes: Uint8Array): string {
  return createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');
}

export async function download(url: URL, timeout: number = TIMEOUT_MS): Promise<Uint8Array> {
  // Node's own fetch ignores HTTPS_PROXY.
  const { Agent, EnvHttpProxyAgent, fetch } = await import('undici');
  const proxied = Object.keys(process.env).some((key) => /^https?_proxy$/i.test(key));
  const dispatcher = proxied ? new EnvHttpProxyAgent() : new Agent();
  const signal = AbortSignal.timeout(timeout);
  const login = decodeURIComponent(`${url.username}:${url.password}`);
  const headers = login === ':' ? undefined : { authorization: `Basic ${btoa(login)}` };
  try {
    const response = await fetch(shown(url) + url.search, { dispatcher, signal, headers });
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of response.body ?? []) {
      size += chunk.length;
      if (size > MOST_BYTES) throw new Error('it is far larger than any listing');
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    const cause = signal.aborted ? `no answer within ${timeout / 1000} s` : causeOf(error);
    throw new UserError(`cannot download ${shown(url)}: ${cause}`);
  } finally {
    await dispatcher.destroy();
  }
}

/** Without the credentials that a mirror's address may carry. */
function shown(url: URL): string {
  return url.origin + url.pathname;
}
