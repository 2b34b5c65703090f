import type { Caller } from "../../core/context.js";
import type { Fault } from "../../mock/faults.js";
import type { KeyRow } from "../../store/rows.js";
import type { RunEnvironment } from "../run/environment.js";
import type { PendingRequest } from "./applicable.js";
import type { DrillFault } from "./catalog.js";
import { exhaustRateLimit, removeCredits, removeScopes, rotate } from "./changes.js";
import { RETRY_AFTER } from "./pause.js";

/**
 * Injects a fault just before its request is served. Most faults change the mock's state. For those that
 * cannot be caused that way, resolves to a `Fault` for the caller to add to the mock.
 */
export async function injectFault(
  fault: DrillFault,
  { sender, route }: PendingRequest,
  { mock, core, secrets }: RunEnvironment,
): Promise<Fault | undefined> {
  const key = sender?.key as KeyRow;
  switch (fault) {
    case "lost_request":
      return { drop: "request" };
    case "lost_answer":
      // `FaultProxy` breaks the connection itself, after it has recorded the answer.
      return undefined;
    case "unavailable":
      return { status: 503 };
    case "rate_limited":
      return sender && route.isMetered && (await exhaustRateLimit(core, sender, RETRY_AFTER))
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
      await removeScopes(core, key, route.scopes);
      return undefined;
    case "exhausted":
      await removeCredits(core, key);
      return undefined;
  }
}
