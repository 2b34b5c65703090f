import { isPromise, type MaybePromise } from "../../store/maybe-promise.js";
import type { Counted, Use } from "../../store/use.js";
import { actorOf, auditDenial } from "../audit.js";
import type { Core } from "../context.js";
import { balanceOf, creditsExhausted } from "../credits/balance.js";
import type { Refusal } from "../refusal.js";
import type { Admission } from "./attempt.js";
import { describeUse, rateLimited, rateLimitOf } from "./budget.js";

type AdmissionResult = MaybePromise<Admission | Refusal>;

/** Counts a live credential's request, denied or not. A spent rate comes before a denial, and spent credits after. */
export function charge(
  core: Core,
  admission: Admission,
  denial: Refusal | undefined,
  now: number,
): AdmissionResult {
  const use = describeUse(core, admission.caller, admission.attempt, !denial, now);
  const counted = core.store.spend(use);
  // Bound, because a closure would be allocated even when nothing is pending.
  return isPromise(counted)
    ? counted.then(conclude.bind(undefined, core, admission, denial, use))
    : conclude(core, admission, denial, use, counted);
}

export async function chargeUnlessExempt(
  core: Core,
  admission: Admission,
  denial: Refusal,
  now: number,
): Promise<Admission | Refusal> {
  const { attempt, caller } = admission;
  const isExcused = await attempt.isExempt?.({ core, db: core.store, now, caller });
  return charge(core, admission, isExcused ? undefined : denial, now);
}

function conclude(
  core: Core,
  admission: Admission,
  denial: Refusal | undefined,
  use: Use,
  counted: Counted,
): AdmissionResult {
  const { caller } = admission;
  admission.rateLimit = use.budget === null ? null : rateLimitOf(counted, counted.limit, use.now);
  admission.credits = balanceOf(caller, use, counted);
  if (admission.rateLimit?.retry_after)
    return withBudgets(rateLimited(admission.rateLimit, "This credential's rate limit is spent."), admission);
  if (denial) return deny(core, admission, denial);
  if (counted.exhausted) return deny(core, admission, creditsExhausted(use, admission.credits));
  if (use.charge) caller.principal.charge_id = use.charge.id;
  return admission;
}

async function deny(core: Core, admission: Admission, denial: Refusal): Promise<Refusal> {
  const { caller, attempt } = admission;
  await auditDenial(core, caller.tenant.id, actorOf(caller), denial, attempt.trace?.requestId);
  return withBudgets(denial, admission);
}

/** A refusal of a live credential says what it has left. */
export function withBudgets(refusal: Refusal, { rateLimit, credits }: Admission): Refusal {
  return { ...refusal, ...(rateLimit && { rate_limit: rateLimit }), ...(credits && { credits }) };
}
