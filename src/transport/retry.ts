import ky from "ky";
import { emit } from "../config/events.js";
import type { Settings } from "../config/settings.js";
import { requestIdOf } from "../errors/from-response.js";
import { scrub } from "../errors/redact.js";
import { throwIfAborted } from "./abort.js";
import { attempt } from "./attempt.js";
import type { AttemptResult, Call } from "./call.js";
import { Deadline, untilAbort } from "./deadline.js";
import { mayHaveRun, retryDelay } from "./retry-rules.js";

/**
 * The last attempt's result, and counters that carry over when the call is resent with a renewed credential.
 */
export interface RetryState extends AttemptResult {
  attempts: number;
  retries: number;
  /** The start time of the first failed attempt that the server may have acted on. */
  mayHaveRunSince?: number;
}

/** Runs a call's retry loop with ky, and writes the last attempt's result to `state`. */
export async function sendWithRetries(settings: Settings, call: Call, state: RetryState): Promise<void> {
  const { clock, onEvent } = settings;
  const { method } = call.init;
  const path = onEvent ? scrub(new URL(call.url).pathname, call.secrets) : "";
  const eventFields = () => ({ method, path, attempt: state.attempts });
  let wait: number | undefined;

  async function fetch(): Promise<Response> {
    state.attempts++;
    const startedAt = clock.now();
    if (onEvent) emit(onEvent, { type: "request", ...eventFields() });
    const { response, text, error, unsent } = await attempt(settings, call);
    Object.assign(state, { response, text, error, unsent });
    if (mayHaveRun(state)) state.mayHaveRunSince ??= startedAt;
    if (!response) throw error;
    if (onEvent) {
      const responseFields = { status: response.status, requestId: requestIdOf(response, call.secrets) };
      emit(onEvent, {
        type: "response",
        ...eventFields(),
        ...responseFields,
        duration: clock.now() - startedAt,
      });
    }
    return response;
  }

  function shouldRetry(): boolean {
    throwIfAborted(call.signals);
    const next = retryDelay(settings, call, state, state.retries);
    const retryDeadline = (state.mayHaveRunSince ?? Infinity) + (call.repeatWithin ?? Infinity);
    wait = next === undefined || clock.now() + next > retryDeadline ? undefined : next;
    if (wait === undefined) return false;
    state.retries++;
    emit(onEvent, { type: "retry", ...eventFields(), code: state.error?.code ?? "", wait });
    // ky can only wait on a real timer. With a custom `clock.sleep`, stop ky here and retry at the end of
    // `sendWithRetries`.
    return !clock.sleep;
  }

  // ky gets a signal of this call's own, or each wait would add a listener to the caller's.
  const waiting = call.signals.some(Boolean) ? new Deadline(call.signals) : undefined;
  const retry = { limit: Infinity, methods: [method], shouldRetry, delay: () => wait ?? 0 };
  try {
    // ky is not given the body or headers: it would buffer a streamed upload in memory, and drop a header
    // whose value is "undefined".
    await ky(call.url, { method, fetch, retry, timeout: false, signal: waiting?.signal });
    return;
  } catch (thrown) {
    throwIfAborted(call.signals);
    // ky's errors include the request, so they are dropped in favour of `state.error`.
    if (!state.error) throw thrown;
  } finally {
    waiting?.release();
  }
  if (wait === undefined || !clock.sleep) return;
  await untilAbort(clock.sleep(wait), ...call.signals);
  return sendWithRetries(settings, call, state);
}
