import type { Window } from "../../store/rows.js";
import { isPending, type Soon } from "../../store/soon.js";
import type { Use } from "../../store/store.js";
import { auditDenial } from "../audit.js";
import type { Core } from "../context.js";
import type { Refusal } from "../refusal.js";
import type { Admission } from "./admit.js";
import { describeUse, rateLimited, rateLimitOf } from "./budget.js";

type Outcome = Soon<Admission | Refusal>;

/** Counts a live credential's request, denied or not. A spent budget comes before a denial. */
export function charge(core: Core, admission: Admission, denial: Refusal | undefined, now: number): Outcome {
  const use = describeUse(core, admission.caller, admission.attempt, !denial, now);
  const window = core.store.spend(use);
  // Bound, because a closure would be allocated even when nothing is pending.
  return isPending(window)
    ? window.then(conclude.bind(undefined, core, admission, denial, use))
    : conclude(core, admission, denial, use, window);
}

export async function chargeUnlessExcused(
  core: Core,
  admission: Admission,
  denial: Refusal,
  now: number,
): Promise<Admission | Refusal> {
  const { attempt, caller } = admission;
  const isExcused = await attempt.excuses?.({ core, db: core.store, now, caller });
  return charge(core, admission, isExcused ? undefined : denial, now);
}

function conclude(
  core: Core,
  admission: Admission,
  denial: Refusal | undefined,
  use: Use,
  window: Window,
): Outcome {
  const rateLimit = use.budget === null ? null : rateLimitOf(window, use.limit, use.now);
  if (rateLimit?.retry_after) return rateLimited(rateLimit, "This credential's rate limit is spent.");
  admission.rateLimit = rateLimit;
  return denial ? deny(core, admission, denial) : admission;
}

async function deny(
  core: Core,
  { caller, attempt, rateLimit }: Admission,
  denial: Refusal,
): Promise<Refusal> {
  await auditDenial(core, caller.principal, denial, attempt.trace?.requestId);
  return rateLimit ? { ...denial, rate_limit: rateLimit } : denial;
}
