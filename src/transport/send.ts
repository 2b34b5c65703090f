import { checkOptions, type Settings } from "../config/settings.js";
import type { ApiError } from "../errors/api-errors.js";
import { requestIdOf } from "../errors/from-answer.js";
import { scrub } from "../errors/redact.js";
import { attempt } from "./attempt.js";
import { type Call, hasStreamBody, type Link, type Outcome } from "./call.js";
import { untilAbort } from "./deadline.js";
import { type AttemptEvent, emit } from "./events.js";
import { keepTrying, mayHaveRun, waitAfter } from "./retry.js";

/** What a call's attempts have come to. */
interface Progress {
  attempts: number;
  retries: number;
  outcome: Outcome;
  /** When the first attempt began that may have taken effect unseen. */
  doubtSince?: number;
}

/** Sends a call with its credential, retrying what may pass, and renewing once after a 401. */
export async function send({ settings, credential }: Link, call: Call): Promise<Outcome> {
  const { signal } = call.options;
  checkOptions(call.options);
  signal?.throwIfAborted();
  const progress: Progress = { attempts: 0, retries: 0, outcome: {} };

  function sendWith(secret: string | undefined): Promise<Outcome> {
    if (secret) {
      call.secrets.push(secret);
      if (credential?.isKey) call.init.headers["x-api-key"] = secret;
      else call.init.headers.authorization = `Bearer ${secret}`;
    }
    return sendWithRetries(settings, call, progress);
  }

  // One secret serves all attempts: the server keeps idempotency keys per credential.
  const current = credential?.current();
  const secret = typeof current === "object" ? await untilAbort(current, signal) : current;
  const outcome = await sendWith(secret);
  const error = outcome.error as ApiError | undefined;
  if (error?.status !== 401 || error.code === "invalid_login" || !secret || !credential?.renew)
    return outcome;

  const renewed = await untilAbort(credential.renew(secret), signal);
  // Under another credential, a POST that may have run already would run again.
  const mayDuplicate =
    progress.doubtSince !== undefined && /POST|PATCH/.test(call.init.method) && !credential.jar;
  return renewed === secret || mayDuplicate || hasStreamBody(call) ? outcome : sendWith(renewed);
}

async function sendWithRetries(settings: Settings, call: Call, progress: Progress): Promise<Outcome> {
  const wait = await tryOnce(settings, call, progress);
  if (wait !== undefined) await keepTrying(settings, call, wait, () => tryOnce(settings, call, progress));
  const { outcome, doubtSince } = progress;
  return call.doneIf && doubtSince !== undefined && outcome.error?.code === call.doneIf ? {} : outcome;
}

/** Makes one attempt, and says how long to wait before another. */
async function tryOnce(settings: Settings, call: Call, progress: Progress): Promise<number | undefined> {
  const { clock, onEvent } = settings;
  progress.attempts++;
  const about: AttemptEvent | undefined = onEvent && {
    method: call.init.method,
    path: scrub(new URL(call.url).pathname, call.secrets),
    attempt: progress.attempts,
  };
  const startedAt = clock.now();
  if (about) emit(settings, { type: "request", ...about });

  const outcome = await attempt(settings, call);
  const { response, error } = outcome;
  progress.outcome = outcome;
  if (about && response) {
    const requestId = requestIdOf(response, call.secrets);
    emit(settings, {
      type: "response",
      ...about,
      status: response.status,
      requestId,
      duration: clock.now() - startedAt,
    });
  }
  if (!error) return undefined;

  if (mayHaveRun(outcome)) progress.doubtSince ??= startedAt;
  const wait = waitAfter(settings, call, outcome, progress.retries);
  const lastChance = (progress.doubtSince ?? Infinity) + (call.repeatWithin ?? Infinity);
  if (wait === undefined || clock.now() + wait > lastChance) return undefined;
  progress.retries++;
  if (about) emit(settings, { type: "retry", ...about, code: error.code, wait });
  return wait;
}
