import type { Settings } from "../config/settings.js";
import type { ApiError } from "../errors/api-errors.js";
import { type Call, hasStreamBody, type Outcome } from "./call.js";
import { untilAbort } from "./deadline.js";
import { loadKy } from "./load-ky.js";

const FIRST_BACKOFF = 500;
const MAX_BACKOFF = 8000;
/** Added to a `Retry-After`, so that clients refused together do not come back together. */
const SPREAD = 100;

/** Whether a failure may be gone at the next attempt. */
export function mayPass(error: unknown): boolean {
  const { status, code } = error as Partial<ApiError>;
  if (status === undefined) return code === "connection" || code === "timeout";
  return status === 408 || status === 429 || status >= 500 || code === "idempotency_in_progress";
}

/** Whether the server may have acted on a request that failed. */
export function mayHaveRun({ error, unsent }: Outcome): boolean {
  return error !== undefined && mayPass(error) && !unsent && (error as ApiError).status !== 429;
}

/** Milliseconds to wait before the next attempt, or nothing if there must be none. */
export function waitAfter(
  settings: Settings,
  call: Call,
  outcome: Outcome,
  retriesMade: number,
): number | undefined {
  const { error } = outcome;
  if (!error || !mayPass(error) || retriesMade >= (call.options.retries ?? settings.retries))
    return undefined;
  if (hasStreamBody(call) || (mayHaveRun(outcome) && !call.repeatable)) return undefined;

  const { maxRetryWait, clock } = settings;
  const asked = ((error as ApiError).retryAfterSeconds ?? 0) * 1000;
  if (asked > maxRetryWait) return undefined;
  // A real timer can also fire a little early.
  if (asked > 0) return clock.sleep ? asked : asked + Math.ceil(SPREAD * (0.1 + Math.random()));
  const backoff = Math.min(FIRST_BACKOFF * 2 ** retriesMade, MAX_BACKOFF, maxRetryWait);
  return Math.ceil((backoff * (1 + Math.random())) / 2);
}

/**
 * Waits and calls `again`, for as long as that returns another wait. ky comes in only here, after a
 * failure, because the `Request` that it builds costs as much as a call on loopback.
 */
export async function keepTrying(
  { clock, baseUrl }: Settings,
  { options }: Call,
  firstWait: number,
  again: () => Promise<number | undefined>,
): Promise<void> {
  const { signal } = options;
  let wait: number | undefined = firstWait;
  // ky can wait only on a real timer.
  while (clock.sleep && wait !== undefined) {
    await untilAbort(clock.sleep(wait), signal);
    wait = await again();
  }
  if (wait === undefined) return;

  const failed = new Error();
  let hasWaited = false;
  await loadKy()(baseUrl, {
    signal,
    timeout: false,
    retry: { limit: Infinity, shouldRetry: ({ error }) => error === failed, delay: () => wait ?? 0 },
    async fetch() {
      if (hasWaited) wait = await again();
      hasWaited = true;
      if (wait !== undefined) throw failed;
      return new Response();
    },
  });
}
