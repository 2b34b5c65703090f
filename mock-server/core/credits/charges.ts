import type { Charge } from "../../store/metered-request.js";
import type { Attempt } from "../access/attempt.js";
import type { Caller, Core } from "../context.js";
import { hashSecret, newId } from "../secrets.js";
import { DAY } from "../time.js";

const SETTLE_WITHIN = DAY;

/** What to charge if the request is allowed. Nothing is charged where nothing has a limit. */
export function describeCharge(core: Core, caller: Caller, attempt: Attempt, now: number): Charge | null {
  const { cost, idempotencyKey, rule } = attempt;
  if (!cost || !isLimited(caller)) return null;
  // The request is about to get 404, so it is not charged.
  if (rule.dataset !== undefined && !caller.hasDataset) return null;
  const mayExist = idempotencyKey !== undefined;
  return {
    id: mayExist ? idempotentChargeId(attempt) : newId(core, "chg"),
    cost,
    purgeAt: now + SETTLE_WITHIN,
    mayExist,
  };
}

function isLimited({ key, sessions }: Caller): boolean {
  return (
    key !== undefined &&
    (key.credit_limit !== null || sessions.some(({ credit_limit }) => credit_limit !== null))
  );
}

/**
 * The same for every retry on every replica, whatever its signing key. A different request with the same
 * idempotency key gets a different id.
 */
function idempotentChargeId({ idempotencyKey, tenant, secret, cost, rule }: Attempt): string {
  const { scopes, role, dataset, accept, resource } = rule;
  const request = [idempotencyKey, tenant, hashSecret(secret), cost, scopes, role, dataset, accept, resource];
  return ["chg", hashSecret(JSON.stringify(request)).slice(0, 24)].join("_");
}

/** Refunds what an earlier attempt at a request was charged, if anything. */
export async function refundCharge({ store }: Core, attempt: Attempt): Promise<void> {
  if (!attempt.cost) return;
  const id = idempotentChargeId(attempt);
  if ((await store.get("charges", id))?.settled_cost !== null) return;
  await store.settle(id, 0);
  // Deleted, or a later retry that is allowed would count as already paid for.
  await store.transaction([], (db) => db.delete("charges", id));
}
