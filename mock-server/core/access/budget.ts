import type { RateLimit } from "../../../src/generated/models.js";
import type { Scope } from "../../../src/scopes.js";
import type { MeteredRequest } from "../../store/metered-request.js";
import type { TenantRow, Window } from "../../store/rows.js";
import type { Caller, Core } from "../context.js";
import { describeCharge } from "../credits/charges.js";
import { allowanceOf } from "../credits/period.js";
import { type Refusal, refusal } from "../refusal.js";
import { DAY, MINUTE, SECOND } from "../time.js";
import type { Attempt } from "./attempt.js";
import { KINDS } from "./kinds.js";
import { holds, WILDCARD } from "./scopes.js";

export const DEFAULT_TIERS = { free: 10, basic: 60, pro: 300, enterprise: 1000 };
const NONE: readonly never[] = [];

/** A tenant whose tier is no longer configured gets the lowest limit there is. */
export function tierLimit({ tiers }: Core, tenant: TenantRow): number {
  return tiers.get(tenant.tier) ?? Math.min(...tiers.values());
}

export function toMeteredRequest(
  core: Core,
  caller: Caller,
  attempt: Attempt,
  permitted: boolean,
  now: number,
): MeteredRequest {
  const { principal, key, sessions, login, user } = caller;
  const { countsAs, fixedRateLimit } = KINDS[principal.kind];
  // A session counts as its key.
  const id = key ? key.id : principal.credential_id;
  // A robot's tokens share a budget, and so do a user's personal keys.
  const budget = user && fixedRateLimit === null ? user.id : id;
  const commonLimit = fixedRateLimit ?? tierLimit(core, caller.tenant);
  const keyLimit = key ? key.requests_per_minute : null;
  return {
    now,
    day: Math.floor(now / DAY),
    id,
    tenantId: principal.tenant_id,
    kind: countsAs,
    userId: user ? user.id : null,
    purgeAt: login ? login.purge_at : null,
    budget: core.rateLimits && !(attempt.unmetered && permitted) ? budget : null,
    windowMs: MINUTE,
    limit: budget === id && keyLimit !== null ? Math.min(keyLimit, commonLimit) : commonLimit,
    ownLimit: budget === id ? null : keyLimit,
    permitted,
    scopes: key ? scopesUsed(caller, attempt) : NONE,
    graceGeneration: caller.inGrace ? caller.generation : null,
    sessions:
      sessions.length === 0 ? NONE : sessions.map(({ id, credit_limit }) => ({ id, limit: credit_limit })),
    credits: key ? allowanceOf(key, now) : null,
    charge: describeCharge(core, caller, attempt, now),
  };
}

function scopesUsed({ principal }: Caller, { rule, widenedBy }: Attempt): readonly Scope[] {
  if (rule.role) return [WILDCARD];
  const needed = rule.scopes ?? NONE;
  return widenedBy ? [...needed, ...widenedBy.filter((scope) => holds(principal.scopes, scope))] : needed;
}

export function rateLimitOf({ count, ends_at }: Window, limit: number, now: number): RateLimit {
  const reset = Math.ceil(ends_at / SECOND);
  if (count <= limit) return { limit, remaining: limit - count, reset };
  return { limit, remaining: 0, reset, retry_after: Math.ceil((ends_at - now) / SECOND) };
}

export function rateLimited(rateLimit: RateLimit, reason: string): Refusal {
  return {
    ...refusal("rate_limited", `${reason} Try again in ${rateLimit.retry_after} s.`),
    rate_limit: rateLimit,
  };
}
