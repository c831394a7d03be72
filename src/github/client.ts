import { getOctokit } from '@actions/github';
import { retry } from '@octokit/plugin-retry';
import { throttling } from '@octokit/plugin-throttling';

const TIMEOUT_MS = 20_000;
/** The comments are worth a short wait. The verdict does not depend on them. */
const LONGEST_WAIT_S = 60;
const ACTIONS_BOT = 'github-actions[bot]';

type Octokit = ReturnType<typeof getOctokit>;

export interface Client extends Pick<Octokit, 'rest' | 'paginate' | 'graphql'> {
  repository: { owner: string; repo: string };
}

/** The host comes from GITHUB_API_URL. */
export function connect(token: string): Client {
  const [owner, repo] = (process.env.GITHUB_REPOSITORY ?? '').split('/');
  const waitOnce = (seconds: number, _request: unknown, _client: unknown, tries: number): boolean =>
    tries === 0 && seconds <= LONGEST_WAIT_S;
  const options = {
    userAgent: 'azure-rbac-overreach',
    retry: { retries: 2, doNotRetry: [400, 401, 403, 404, 410, 422, 429, 451] },
    throttle: { onRateLimit: waitOnce, onSecondaryRateLimit: waitOnce },
  };
  const { rest, paginate, graphql } = getOctokit(token, options, timeouts, retry, throttling);
  return { rest, paginate, graphql, repository: { owner, repo } };
}

/** It comes first among the plugins, so that each try has its own time. */
function timeouts(octokit: Pick<Octokit, 'hook'>): undefined {
  octokit.hook.before('request', (options) => {
    options.request.signal = AbortSignal.timeout(TIMEOUT_MS);
  });
}

export function statusOf(error: unknown): number | undefined {
  return error instanceof Error && 'status' in error ? Number(error.status) : undefined;
}

/** GitHub answers 403 both to a token that may not, and to one that has asked too often. */
export function isForbidden(error: unknown): boolean {
  return statusOf(error) === 403 && !/rate limit/i.test((error as Error).message);
}

/** The account that the token writes as. Only its comments are ours. */
export async function loginOf({ rest, graphql }: Client): Promise<string> {
  try {
    return (await rest.users.getAuthenticated()).data.login;
  } catch (error) {
    if (!isForbidden(error)) throw error;
  }
  // The token is an app's, as the workflow's own is, and only GraphQL tells which.
  return graphql<{ viewer: { login: string } }>('query { viewer { login } }')
    .then(({ viewer }) => `${viewer.login.replace(/\[bot\]$/, '')}[bot]`)
    .catch(() => ACTIONS_BOT);
}

/** GitHub can answer 502 to a request that it carried out, so look before trying again. */
export async function createOnce(
  create: (options: { request: { retries: number } }) => Promise<unknown>,
  exists: () => Promise<boolean>,
): Promise<void> {
  for (let tries = 1; ; tries++) {
    try {
      await create({ request: { retries: 0 } });
      return;
    } catch (error) {
      if ((statusOf(error) ?? 500) < 500) throw error;
      if (await exists()) return;
      if (tries === 2) throw error;
    }
  }
}
