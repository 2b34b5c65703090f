import ky from "ky";
import { emit } from "../config/events.js";
import type { Settings } from "../config/settings.js";
import { requestIdOf } from "../errors/from-answer.js";
import { scrub } from "../errors/redact.js";
import { throwIfAborted } from "./abort.js";
import { attempt } from "./attempt.js";
import type { Call, Outcome } from "./call.js";
import { Deadline, untilAbort } from "./deadline.js";
import { mayHaveRun, waitAfter } from "./retry-rules.js";

/** What a call's attempts have come to, under any credential. */
export interface Progress extends Outcome {
  attempts: number;
  retries: number;
  /** When the first attempt began that may have taken effect unseen. */
  doubtSince?: number;
}

/** Has ky make a call's attempts and wait between them. How the last one ended is left in `progress`. */
export async function sendWithRetries(settings: Settings, call: Call, progress: Progress): Promise<void> {
  const { clock, onEvent } = settings;
  const { method } = call.init;
  const path = onEvent ? scrub(new URL(call.url).pathname, call.secrets) : "";
  const about = () => ({ method, path, attempt: progress.attempts });
  let wait: number | undefined;

  async function fetch(): Promise<Response> {
    progress.attempts++;
    const startedAt = clock.now();
    if (onEvent) emit(onEvent, { type: "request", ...about() });
    const { response, text, error, unsent } = await attempt(settings, call);
    Object.assign(progress, { response, text, error, unsent });
    if (mayHaveRun(progress)) progress.doubtSince ??= startedAt;
    if (!response) throw error;
    if (onEvent) {
      const answer = { status: response.status, requestId: requestIdOf(response, call.secrets) };
      emit(onEvent, { type: "response", ...about(), ...answer, duration: clock.now() - startedAt });
    }
    return response;
  }

  function shouldRetry(): boolean {
    throwIfAborted(call.signals);
    const next = waitAfter(settings, call, progress, progress.retries);
    const lastChance = (progress.doubtSince ?? Infinity) + (call.repeatWithin ?? Infinity);
    wait = next === undefined || clock.now() + next > lastChance ? undefined : next;
    if (wait === undefined) return false;
    progress.retries++;
    emit(onEvent, { type: "retry", ...about(), code: progress.error?.code ?? "", wait });
    // ky waits only on a real timer, so under another clock it makes one attempt at a time.
    return !clock.sleep;
  }

  // ky gets a signal of this call's own, or each wait would add a listener to the caller's.
  const waiting = call.signals.some(Boolean) ? new Deadline(call.signals) : undefined;
  const retry = { limit: Infinity, methods: [method], shouldRetry, delay: () => wait ?? 0 };
  try {
    // The body and headers are kept from ky, which would clone a streamed upload into memory, and drop a
    // header whose value is "undefined".
    await ky(call.url, { method, fetch, retry, timeout: false, signal: waiting?.signal });
    return;
  } catch (thrown) {
    throwIfAborted(call.signals);
    // ky's own errors hold the request, so the attempt's stands in for them.
    if (!progress.error) throw thrown;
  } finally {
    waiting?.release();
  }
  if (wait === undefined || !clock.sleep) return;
  await untilAbort(clock.sleep(wait), ...call.signals);
  return sendWithRetries(settings, call, progress);
}
