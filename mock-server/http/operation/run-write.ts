import { transactAs } from "../../core/access/admit.js";
import type { Admission } from "../../core/access/attempt.js";
import type { CallerRead, CallerWrite } from "../../core/context.js";
import { describeIdempotentRequest, findSavedAnswer, oneAtATime } from "../../core/idempotency.js";
import { refuse } from "../../core/refusal.js";
import type { Exchange } from "../exchange.js";
import type { WriteHandler } from "../handlers/types.js";
import type { CheckedInput } from "../input/request-input.js";
import { runIdempotent } from "./run-idempotent.js";

/** Runs a change in a transaction, and with an `Idempotency-Key` only once. */
export async function runWrite(
  handler: WriteHandler<CheckedInput, unknown>,
  read: CallerRead,
  input: CheckedInput,
  exchange: Exchange,
  admission: Admission,
): Promise<unknown> {
  const { core, caller } = read;
  const lock = handler.lock?.(read, input);
  const prepare = async () =>
    "prepare" in handler
      ? handler.prepare(read, input, exchange)
      : (write: CallerWrite) => handler.write(write, input, exchange);
  if (input.idempotencyKey === undefined) return transactAs(core, admission, await prepare(), lock);

  const request = describeIdempotentRequest(core, caller, input.idempotencyKey, exchange.path, input.body);
  return oneAtATime(core, request, async () => {
    // A retry must skip `prepare`, which would check a password that the first request has replaced.
    const isRepeat = "prepare" in handler && (await findSavedAnswer(read, request));
    const work = isRepeat ? refuseExpiredAnswer : await prepare();
    return transactAs(
      core,
      admission,
      (write) => runIdempotent(handler, write, request, work, exchange),
      lock,
    );
  });
}

function refuseExpiredAnswer(): never {
  refuse(
    "conflict",
    "The answer kept for this Idempotency-Key has just lapsed. Send the request with a new one.",
  );
}
