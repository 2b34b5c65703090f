import type { CallerAppend, CallerWrite } from "../../core/context.js";
import { findSavedAnswer, type IdempotentRequest, replayAnswer, saveAnswer } from "../../core/idempotency.js";
import type { Exchange } from "../exchange.js";
import type { Replayable } from "../handlers/types.js";

export async function runAndKeep<Given extends CallerAppend>(
  write: Given,
  once: IdempotentRequest,
  work: (write: Given) => Promise<unknown>,
): Promise<unknown> {
  const answer = await work(write);
  await saveAnswer(write, once, answer);
  return answer;
}

/** Does the work, unless an answer is kept for it: then that is repeated. */
export async function runOnce(
  handler: Replayable<unknown>,
  write: CallerWrite,
  once: IdempotentRequest,
  work: (write: CallerWrite) => Promise<unknown>,
  exchange: Exchange,
): Promise<unknown> {
  const kept = await findSavedAnswer(write, once);
  if (!kept) {
    await write.db.delete("idempotency", once.id); // One that has lapsed but is not yet swept.
    return runAndKeep(write, once, work);
  }
  const answer = await replayAnswer(write, kept);
  await handler.recheck?.(write, answer);
  exchange.headers["idempotent-replayed"] = "true";
  return answer;
}
