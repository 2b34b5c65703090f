import { type RecordedRequest, succeeded } from "../run/recorded-request.js";
import type { Run } from "../run/run.js";
import type { Cause } from "./advice.js";
import type { Tally } from "./effects.js";

export function whyItGaveUp({ injections, ending, monitor: { requests } }: Run): Cause {
  if (ending.how === "failed_check") return "wrong_result";
  const faulted = requests.findLast(({ fault }) => fault) as RecordedRequest;
  const repeat = requests.findLast(
    ({ fingerprint }) => fingerprint === faulted.fingerprint,
  ) as RecordedRequest;
  if (faulted.isLost && succeeded(faulted) && [401, 404, 409].includes(repeat.status ?? 0))
    return "already_done";
  if (requests.at(-1)?.status === 402) return "no_credits";
  if (injections.length > 1) return "two_faults";
  if (faulted.fault === "rate_limited") return "no_wait";
  if (faulted.fault === "expired") return "stale_token";
  if (faulted.fault === "rotated") return "stale_secret";
  if (faulted.operation === "login" || faulted.operation === "createAccessToken") return "sign_in";
  return faulted.effect === "add" && !faulted.idempotencyKey ? "unsafe_to_retry" : "no_retry";
}

/** Why a write took effect twice. `action` completes the sentence "the agent…". */
export function whyItRepeated({ actual }: Tally): { cause: Cause; action: string } {
  const first = actual.find(({ isLost }) => isLost);
  if (!first) return { cause: "started_over", action: "did earlier work again" };
  const later = actual.slice(actual.indexOf(first) + 1);
  const second = later.find(({ fingerprint }) => fingerprint === first.fingerprint) ?? later[0];
  if (!first.idempotencyKey) return { cause: "no_key", action: "sent it again with no Idempotency-Key" };
  if (first.idempotencyKey !== second?.idempotencyKey)
    return { cause: "changing_key", action: "sent it again with another Idempotency-Key" };
  return first.isIdempotent
    ? { cause: "other_credential", action: "sent it again under another credential" }
    : { cause: "key_ignored", action: "sent it again to a route that ignores its Idempotency-Key" };
}
