/** A longer wait is worse than going on without the download. */
const LONGEST_WAIT_S = 60;
const RETRIES = 3;

/** An answer other than the file. */
export class Refusal extends Error {
  readonly status: number;
  /** The seconds that the server asks us to wait, if it says. */
  readonly retryAfter: number | undefined;

  constructor(status: number, retryAfter: string | null) {
    const seconds = secondsIn(retryAfter ?? '');
    super(`the server answered ${status}${seconds ? `, and asks to wait ${seconds} s` : ''}`);
    this.status = status;
    this.retryAfter = seconds;
  }
}

/** The header holds seconds, or a date. */
function secondsIn(header: string): number | undefined {
  const seconds = /^\d+$/.test(header) ? Number(header) : (Date.parse(header) - Date.now()) / 1000;
  return Number.isNaN(seconds) ? undefined : Math.max(0, Math.ceil(seconds));
}

/** Tries again when the server is throttling or busy, never sooner than it asks. */
export async function patiently<Result>(attempt: () => Promise<Result>): Promise<Result> {
  for (let retry = 0, waited = 0; ; retry++) {
    try {
      return await attempt();
    } catch (error) {
      const wait = error instanceof Refusal ? waitAfter(error, retry) : undefined;
      if (wait === undefined || waited + wait > 2 * LONGEST_WAIT_S) throw error;
      waited += wait;
      await new Promise((done) => setTimeout(done, wait * 1000));
    }
  }
}

function waitAfter({ status, retryAfter }: Refusal, retry: number): number | undefined {
  if (retry === RETRIES) return undefined;
  if (retryAfter !== undefined) return retryAfter <= LONGEST_WAIT_S ? retryAfter : undefined;
  if (status === 429) return 3 ** retry;
  return retry === 0 && (status === 503 || status === 504) ? 1 : undefined;
}
