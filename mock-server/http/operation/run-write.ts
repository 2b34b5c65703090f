import { transactAs } from "../../core/access/admit.js";
import type { Admission } from "../../core/access/attempt.js";
import type { CallerRead, CallerWrite } from "../../core/context.js";
import { describeIdempotentRequest, findSavedAnswer, oneAtATime } from "../../core/idempotency.js";
import { refuse } from "../../core/refusal.js";
import type { Exchange } from "../exchange.js";
import type { WriteHandler } from "../handlers/types.js";
import type { CheckedInput } from "../input/request-input.js";
import { runOnce } from "./run-once.js";

/** Runs a change all at once or not at all, and with an `Idempotency-Key` only once. */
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

  const once = describeIdempotentRequest(core, caller, input.idempotencyKey, exchange.path, input.body);
  return oneAtATime(core, once, async () => {
    // A repeat must skip the slow part: the password it would check is the one that was replaced.
    const isRepeat = "prepare" in handler && (await findSavedAnswer(read, once));
    const work = isRepeat ? lapsed : await prepare();
    return transactAs(core, admission, (write) => runOnce(handler, write, once, work, exchange), lock);
  });
}

function lapsed(): never {
  refuse(
    "conflict",
    "The answer kept for this Idempotency-Key has just lapsed. Send the request with a new one.",
  );
}
