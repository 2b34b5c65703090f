import { type Admission, transactAs } from "../../core/access/admit.js";
import type { CallerRead, CallerWrite } from "../../core/context.js";
import { describeOnce, findKept, inTurn, keep, type Once, openKept } from "../../core/idempotency.js";
import { refuse } from "../../core/refusal.js";
import type { Exchange } from "../exchange.js";
import type { WriteHandler } from "../handlers/types.js";
import type { CheckedInput } from "../input/request-input.js";

type Handler = WriteHandler<CheckedInput, unknown>;
type Work = (write: CallerWrite) => Promise<unknown>;

/** Runs a change in one transaction, and with an `Idempotency-Key` only once. */
export async function runWrite(
  handler: Handler,
  read: CallerRead,
  input: CheckedInput,
  exchange: Exchange,
  admission: Admission,
): Promise<unknown> {
  const { core, caller } = read;
  const prepare = async (): Promise<Work> =>
    "prepare" in handler
      ? handler.prepare(read, input, exchange)
      : (write) => handler.write(write, input, exchange);
  if (input.idempotencyKey === undefined) return transactAs(core, admission, await prepare());

  const once = describeOnce(core, caller, input.idempotencyKey, exchange.path, input.body);
  return inTurn(core, once, async () => {
    // A repeat must skip the slow part: the password it would check is the one that was replaced.
    const isRepeat = "prepare" in handler && (await findKept(read, once));
    const work = isRepeat ? lapsed : await prepare();
    return transactAs(core, admission, (write) => runOnce(handler, write, once, work, exchange));
  });
}

async function runOnce(
  handler: Handler,
  write: CallerWrite,
  once: Once,
  work: Work,
  exchange: Exchange,
): Promise<unknown> {
  const kept = await findKept(write, once);
  if (!kept) {
    const answer = await work(write);
    await keep(write, once, answer);
    return answer;
  }
  const answer = await openKept(write, once, kept);
  await handler.recheck?.(write, answer);
  exchange.headers["idempotent-replayed"] = "true";
  return answer;
}

function lapsed(): never {
  refuse(
    "conflict",
    "The answer kept for this Idempotency-Key has just lapsed. Send the request with a new one.",
  );
}
