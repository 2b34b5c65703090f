import type { ApiError } from "../errors/api-errors.js";
import { throwIfAborted } from "./abort.js";
import { type Call, hasStreamBody, type Link, type Outcome } from "./call.js";
import { untilAbort } from "./deadline.js";
import { type Progress, sendWithRetries } from "./retry.js";

/** Sends a call with its credential, retrying what may pass, and renewing once after a 401. */
export async function send({ settings, credential }: Link, call: Call): Promise<Outcome> {
  const { signals, init } = call;
  throwIfAborted(signals);
  const progress: Progress = { attempts: 0, retries: 0 };

  function sendWith(secret: string | undefined): Promise<void> {
    if (secret) {
      call.secrets.push(secret);
      const header = credential?.isKey ? { "x-api-key": secret } : { authorization: `Bearer ${secret}` };
      Object.assign(init.headers, header);
    }
    return sendWithRetries(settings, call, progress);
  }

  const wasDone = (error: unknown) =>
    call.doneIf !== undefined && progress.doubtSince !== undefined && Object(error).code === call.doneIf;
  const ending = () =>
    wasDone(progress.error) ? { response: new Response(null, { status: 204 }) } : progress;

  // One secret serves all attempts: the server keeps idempotency keys per credential.
  const current = credential?.current();
  const secret = typeof current === "object" ? await untilAbort(current, ...signals) : current;
  const identity = credential?.identity?.();
  await sendWith(secret);
  const error = progress.error as ApiError | undefined;
  const isRejected = error?.status === 401 && error.code !== "invalid_login" && !wasDone(error);
  if (!isRejected || !secret || !credential?.renew) return ending();

  const renewed = await untilAbort(credential.renew(secret), ...signals);
  // Under another credential, a POST that may have run already would run again.
  const isSafe = call.harmless || (identity !== undefined && identity === credential.identity?.());
  const mayDuplicate = progress.doubtSince !== undefined && /POST|PATCH/.test(init.method) && !isSafe;
  if (renewed !== secret && !mayDuplicate && !hasStreamBody(call)) await sendWith(renewed);
  return ending();
}
