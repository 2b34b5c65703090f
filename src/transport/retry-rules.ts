import type { Settings } from "../config/settings.js";
import type { ApiError } from "../errors/api-errors.js";
import { type Call, hasStreamBody, type Outcome } from "./call.js";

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

/** Milliseconds that double with each failure, spread over their upper half. */
export function backoff(failures: number, longest = Infinity): number {
  return Math.ceil((Math.min(FIRST_BACKOFF * 2 ** failures, MAX_BACKOFF, longest) * (1 + Math.random())) / 2);
}

/** Milliseconds to wait before the next attempt, or nothing if there must be none. ky's own rules cannot tell whether a request may have run. */
export function waitAfter(
  settings: Settings,
  call: Call,
  outcome: Outcome,
  retriesMade: number,
): number | undefined {
  const { error } = outcome;
  if (!error || !mayPass(error) || retriesMade >= (call.retries ?? settings.retries)) return undefined;
  if (hasStreamBody(call) || (mayHaveRun(outcome) && !call.repeatable)) return undefined;

  const { maxRetryWait, clock } = settings;
  const asked = ((error as ApiError).retryAfterSeconds ?? 0) * 1000;
  if (asked > maxRetryWait) return undefined;
  // A real timer can also fire a little early.
  if (asked > 0) return clock.sleep ? asked : asked + Math.ceil(SPREAD * (0.1 + Math.random()));
  return backoff(retriesMade, maxRetryWait);
}
