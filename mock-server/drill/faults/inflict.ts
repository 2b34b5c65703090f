import type { Caller } from "../../core/context.js";
import type { Fault } from "../../mock/faults.js";
import type { KeyRow } from "../../store/rows.js";
import type { Stage } from "../run/stage.js";
import type { Situation } from "./applicable.js";
import type { DrillFault } from "./catalog.js";
import { fillWindow, rotate, takeCredits, takeScopes } from "./changes.js";
import { RETRY_AFTER } from "./pause.js";

/**
 * Brings about a fault that applies, just before its request is served. Where the mock has no state
 * that would cause it, resolves to what the mock must be told to do.
 */
export async function inflict(
  fault: DrillFault,
  { sender, target }: Situation,
  { mock, core, secrets }: Stage,
): Promise<Fault | undefined> {
  const key = sender?.key as KeyRow;
  switch (fault) {
    case "lost_request":
      return { drop: "request" };
    case "lost_answer":
      // The drill must see the answer, so it breaks the connection itself.
      return undefined;
    case "unavailable":
      return { status: 503 };
    case "rate_limited":
      return sender && target.isMetered && (await fillWindow(core, sender, RETRY_AFTER))
        ? undefined
        : { status: 429 };
    case "expired":
      mock.clock.set(Math.max(core.now(), (sender as Caller).expiresAt as number));
      return undefined;
    case "rotated":
      secrets.replace(await rotate(core, key));
      return undefined;
    case "revoked":
      await mock.admin.revokeBySecret(secrets.current);
      return undefined;
    case "forbidden":
      await takeScopes(core, key, target.scopes);
      return undefined;
    case "exhausted":
      await takeCredits(core, key);
      return undefined;
  }
}
