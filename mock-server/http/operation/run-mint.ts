import { transactAs } from "../../core/access/admit.js";
import type { Admission } from "../../core/access/attempt.js";
import type { CallerAppend, CallerRead } from "../../core/context.js";
import {
  describeIdempotentRequest,
  findSavedAnswer,
  type IdempotentRequest,
  oneAtATime,
} from "../../core/idempotency.js";
import { Refused } from "../../core/refusal.js";
import { hasSessionQuota, mintAs, mintingLock } from "../../core/sessions/locks.js";
import type { Exchange } from "../exchange.js";
import type { MintHandler } from "../handlers/types.js";
import type { CheckedInput } from "../input/request-input.js";
import { runAndKeep, runOnce } from "./run-once.js";

/** Mints a session, and with an `Idempotency-Key` only once. Only what may be a repeat waits for a lock. */
export async function runMint(
  handler: MintHandler<CheckedInput, unknown>,
  read: CallerRead,
  input: CheckedInput,
  exchange: Exchange,
  admission: Admission,
): Promise<unknown> {
  const { core, caller } = read;
  const mint = (write: CallerAppend) => handler.mint(write, input);
  if (input.idempotencyKey === undefined) return (await mintAs(core, admission, mint))?.result;

  const once = describeIdempotentRequest(core, caller, input.idempotencyKey, exchange.path, input.body);
  return oneAtATime(core, once, async () => {
    const minted = await mintFirst(read, admission, once, mint);
    if (minted) return minted.result;
    const lock = mintingLock(caller);
    return transactAs(core, admission, (write) => runOnce(handler, write, once, mint, exchange), lock);
  });
}

/** Mints as if the request were new, which it nearly always is. Undefined if it may be a repeat. */
async function mintFirst(
  read: CallerRead,
  admission: Admission,
  once: IdempotentRequest,
  mint: (write: CallerAppend) => Promise<unknown>,
): Promise<{ result: unknown } | undefined> {
  if (
    hasSessionQuota(read.core, read.caller) ||
    (once.underPreviousKey && (await findSavedAnswer(read, once.underPreviousKey)))
  )
    return undefined;
  try {
    return await mintAs(read.core, admission, (write) => runAndKeep(write, once, mint));
  } catch (error) {
    if (error instanceof Refused && (await findSavedAnswer(read, once))) return undefined;
    throw error;
  }
}
