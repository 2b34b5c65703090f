import type { CallerAppend, CallerWrite } from "../../core/context.js";
import { findKept, keep, type Once, openKept } from "../../core/idempotency.js";
import type { Exchange } from "../exchange.js";
import type { Replayable } from "../handlers/types.js";

export async function runAndKeep<Given extends CallerAppend>(
  write: Given,
  once: Once,
  work: (write: Given) => Promise<unknown>,
): Promise<unknown> {
  const answer = await work(write);
  await keep(write, once, answer);
  return answer;
}

/** Does the work, unless an answer is kept for it: then that is repeated. */
export async function runOnce(
  handler: Replayable<unknown>,
  write: CallerWrite,
  once: Once,
  work: (write: CallerWrite) => Promise<unknown>,
  exchange: Exchange,
): Promise<unknown> {
  const kept = await findKept(write, once);
  if (!kept) {
    await write.db.delete("idempotency", once.id); // One that has lapsed but is not yet swept.
    return runAndKeep(write, once, work);
  }
  const answer = await openKept(write, kept);
  await handler.recheck?.(write, answer);
  exchange.headers["idempotent-replayed"] = "true";
  return answer;
}
