import type { ApiError } from "../errors/api-errors.js";
import { throwIfAborted } from "./abort.js";
import { type AttemptResult, type Call, hasStreamBody, type Transport } from "./call.js";
import { untilAbort } from "./deadline.js";
import { type RetryState, sendWithRetries } from "./retry.js";

/** Sends a call with its credential. Retries transient failures, and renews the credential once after a 401. */
export async function send({ settings, credential }: Transport, call: Call): Promise<AttemptResult> {
  const { signals, init } = call;
  throwIfAborted(signals);
  const state: RetryState = { attempts: 0, retries: 0 };

  function sendWith(secret: string | undefined): Promise<void> {
    if (secret) {
      call.secrets.push(secret);
      const header = credential?.isKey ? { "x-api-key": secret } : { authorization: `Bearer ${secret}` };
      Object.assign(init.headers, header);
    }
    return sendWithRetries(settings, call, state);
  }

  const isAlreadyDone = (error: unknown) =>
    call.alreadyDoneCode !== undefined &&
    state.mayHaveRunSince !== undefined &&
    Object(error).code === call.alreadyDoneCode;
  const finalResult = () =>
    isAlreadyDone(state.error) ? { response: new Response(null, { status: 204 }) } : state;

  // Every retry uses the same secret, because the server scopes idempotency keys to a credential.
  const current = credential?.current();
  const secret = typeof current === "object" ? await untilAbort(current, ...signals) : current;
  const identity = credential?.identity?.();
  await sendWith(secret);
  const error = state.error as ApiError | undefined;
  const isRejected = error?.status === 401 && error.code !== "invalid_login" && !isAlreadyDone(error);
  if (!isRejected || !secret || !credential?.renew) return finalResult();

  const renewed = await untilAbort(credential.renew(secret), ...signals);
  // Under another credential, a POST that may have run already would run again.
  const isSafe =
    call.repeatableAcrossCredentials || (identity !== undefined && identity === credential.identity?.());
  const mayDuplicate = state.mayHaveRunSince !== undefined && /POST|PATCH/.test(init.method) && !isSafe;
  if (renewed !== secret && !mayDuplicate && !hasStreamBody(call)) await sendWith(renewed);
  return finalResult();
}
