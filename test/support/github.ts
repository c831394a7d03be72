// A stand-in for GitHub on loopback: its API, its git hosting, and a mirror of the listing.
import { spawnSync } from 'node:child_process';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { GIT_ENV } from './git.js';
import { describeRequest } from './github-openapi.js';
import { pullRequest, Refusal } from './github-pull.js';

export const REPOSITORY = 'example/platform';
export const TOKEN = 'ghs_standInToken0123456789';
export const BOT = 'github-actions[bot]';

/** `origin` is the repository that it hosts. A test may change `settings` at any time. */
export async function startGitHub(origin, listing) {
  const pull = pullRequest(origin);
  const settings = {
    login: BOT,
    readOnly: false,
    gitDown: false,
    listingDown: false,
    /** A queue of `{ status, headers }` with which the listing is refused. */
    listingFailures: [],
    /** GitHub Enterprise Server has `/api/v3`. */
    apiPath: '',
    /** By operation id, a queue of `{ status, message, headers, afterActing }`. */
    failures: {},
  };
  /** The operations that were called, and the requests that GitHub's description rules out. */
  const calls = [];
  const faults = [];

  const api = (request, url, body) => {
    if (request.headers.authorization !== `token ${TOKEN}`)
      throw new Refusal(401, 'Bad credentials');
    if (url.pathname === `${settings.apiPath.replace('/v3', '')}/graphql`) {
      return { data: { viewer: { login: settings.login } } };
    }
    const method = request.method.toLowerCase();
    const path = url.pathname.startsWith(settings.apiPath) ? url.pathname : '';
    const call = describeRequest(
      method,
      path.slice(settings.apiPath.length),
      url.searchParams,
      body,
    );
    calls.push(call.id);
    faults.push(...call.faults);
    if (call.faults.length > 0) throw new Refusal(422, call.faults.join());
    const failure = settings.failures[call.id]?.shift();
    const refusal = failure && new Refusal(failure.status, failure.message, failure.headers);
    if (refusal && !failure.afterActing) throw refusal;
    const asksWho = call.id === 'users/get-authenticated';
    if (asksWho ? settings.login.endsWith('[bot]') : settings.readOnly && method !== 'get') {
      throw new Refusal(403, 'Resource not accessible by integration');
    }
    if (asksWho) return { login: settings.login };
    if (`${call.params.owner}/${call.params.repo}` !== REPOSITORY)
      throw new Refusal(404, 'Not Found');
    const answer = pull.operations[call.id](call.params, body, settings.login);
    if (refusal) throw refusal;
    return answer;
  };

  const server = createServer(async (request, response) => {
    const url = new URL(request.url, address());
    const bytes = await buffer(request);
    try {
      const refused = url.pathname === '/listing.json' && settings.listingFailures.shift();
      if (refused) response.writeHead(refused.status, refused.headers).end();
      else if (url.pathname === '/listing.json' && !settings.listingDown) response.end(listing);
      else if (url.pathname === '/listing.json') request.socket.destroy();
      else if (url.pathname.startsWith(`/${REPOSITORY}/`) && settings.gitDown)
        throw new Refusal(503, 'Down');
      else if (url.pathname.startsWith(`/${REPOSITORY}/`))
        serveGit(origin, request, url, bytes, response);
      else sendPage(response, url, api(request, url, bytes.length ? JSON.parse(bytes) : undefined));
    } catch (error) {
      if (!(error instanceof Refusal)) faults.push(String(error));
      send(response, error.status ?? 500, { message: error.message }, error.headers);
    }
  });
  const address = () => `http://127.0.0.1:${server.address().port}`;
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  const stop = () => server.close().closeAllConnections();
  return {
    url: address(),
    settings,
    calls,
    faults,
    state: pull.state,
    threads: pull.threads,
    stop,
  };
}

function send(response, status, value, headers = {}) {
  response.writeHead(status, { 'content-type': 'application/json', ...headers });
  response.end(JSON.stringify(value));
}

function sendPage(response, url, answer) {
  if (!Array.isArray(answer)) return send(response, 200, answer);
  const size = Math.min(100, Number(url.searchParams.get('per_page') ?? 30));
  const page = Number(url.searchParams.get('page') ?? 1);
  url.searchParams.set('page', page + 1);
  const headers = page * size < answer.length ? { link: `<${url}>; rel="next"` } : {};
  return send(response, 200, answer.slice((page - 1) * size, page * size), headers);
}

/** The repository is private, so git too needs the token. */
function serveGit(origin, request, url, input, response) {
  if (request.headers.authorization !== `Basic ${btoa(`x-access-token:${TOKEN}`)}`) {
    throw new Refusal(401, 'Bad credentials', { 'www-authenticate': 'Basic' });
  }
  const env = {
    ...GIT_ENV,
    GIT_PROJECT_ROOT: origin,
    GIT_HTTP_EXPORT_ALL: '1',
    GIT_PROTOCOL: request.headers['git-protocol'],
    PATH_INFO: url.pathname.replace(`/${REPOSITORY}`, '/.git'),
    QUERY_STRING: url.search.slice(1),
    REQUEST_METHOD: request.method,
    CONTENT_TYPE: request.headers['content-type'],
    HTTP_CONTENT_ENCODING: request.headers['content-encoding'],
  };
  const answer = spawnSync('git', ['http-backend'], { env, input, maxBuffer: 2 ** 28 }).stdout;
  const end = answer.indexOf('\r\n\r\n');
  const headers = answer.toString('latin1', 0, end).split('\r\n');
  response.writeHead(200, Object.fromEntries(headers.map((header) => header.split(': '))));
  response.end(answer.subarray(end + 4));
}
