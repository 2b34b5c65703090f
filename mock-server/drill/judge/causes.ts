import type { Run } from "../run/run.js";
import { type Sent, succeeded } from "../run/sent.js";
import type { Cause } from "./advice.js";
import type { Tally } from "./effects.js";

export function whyItGaveUp({ strikes, ending, watch: { requests } }: Run): Cause {
  if (ending.how === "failed_check") return "wrong_result";
  const struck = requests.findLast(({ fault }) => fault) as Sent;
  const repeat = requests.findLast(({ fingerprint }) => fingerprint === struck.fingerprint) as Sent;
  if (struck.isLost && succeeded(struck) && [401, 404, 409].includes(repeat.status ?? 0))
    return "already_done";
  if (requests.at(-1)?.status === 402) return "no_credits";
  if (strikes.length > 1) return "two_faults";
  if (struck.fault === "rate_limited") return "no_wait";
  if (struck.fault === "expired") return "stale_token";
  if (struck.fault === "rotated") return "stale_secret";
  if (struck.operation === "login" || struck.operation === "createAccessToken") return "sign_in";
  return struck.nature === "add" && !struck.idempotencyKey ? "unsafe_to_retry" : "no_retry";
}

/** The cause, and how the agent repeated itself, to continue "the agent…". */
export function whyItRepeated({ made }: Tally): { cause: Cause; deed: string } {
  const first = made.find(({ isLost }) => isLost);
  if (!first) return { cause: "started_over", deed: "did earlier work again" };
  const later = made.slice(made.indexOf(first) + 1);
  const second = later.find(({ fingerprint }) => fingerprint === first.fingerprint) ?? later[0];
  if (!first.idempotencyKey) return { cause: "no_key", deed: "sent it again with no Idempotency-Key" };
  if (first.idempotencyKey !== second?.idempotencyKey)
    return { cause: "changing_key", deed: "sent it again with another Idempotency-Key" };
  return first.isIdempotent
    ? { cause: "other_credential", deed: "sent it again under another credential" }
    : { cause: "key_ignored", deed: "sent it again to a route that ignores its Idempotency-Key" };
}
