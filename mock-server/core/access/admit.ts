import type { RateLimit } from "../../../src/generated/models.js";
import type { Scope } from "../../../src/scopes.js";
import type { Reader, Resolved } from "../../store/store.js";
import { auditDenial } from "../audit.js";
import { type Caller, type CallerRead, type CallerWrite, type Core, transact } from "../context.js";
import { type AccessClaims, readAccessToken, resolveAccessToken } from "../logins/access-token.js";
import { type Refusal, Refused, refusal } from "../refusal.js";
import { hashSecret, MAX_SECRET_LENGTH } from "../secrets.js";
import { sweepIfDue } from "../sweep.js";
import { describeUse, rateLimited, rateLimitOf } from "./budget.js";
import { decide, type Rule } from "./decide.js";
import { identify } from "./identify.js";

/** How a credential arrived. */
export type Channel = "authorization" | "x-api-key" | "cookie";

export interface Attempt {
  secret: string;
  channel: Channel;
  rule: Rule;
  /** Credentials of any other tenant are treated as unknown. */
  tenant?: string;
  /** The request, if there is one. It is told which credential this was, even a refused one. */
  trace?: { requestId: string; credentialId: string | null };
  /** A permitted request spends none of the caller's budget. */
  unmetered?: boolean;
  /** Counted as used when the caller holds them. */
  widenedBy?: readonly Scope[];
  /** Asked when the rule denies: whether this very request is a stated exception to it. */
  excuses?(read: CallerRead): Promise<boolean>;
}

export interface Admission {
  valid: true;
  caller: Caller;
  rateLimit: RateLimit | null;
  attempt: Attempt;
  /** How to find the credential again: its hash, or the claims of its access token. */
  handle: string | AccessClaims;
}

export function unknownCredential(): Refusal {
  return refusal(
    "invalid_credential",
    "This credential is not known. Check that it is whole and meant for this server.",
  );
}

/** The checks that every credential meets, in their fixed order: 401, then 429, then 403. */
export async function admit(core: Core, attempt: Attempt): Promise<Admission | Refusal> {
  const { store } = core;
  const { secret, rule, trace } = attempt;
  if (secret.length > MAX_SECRET_LENGTH) return unknownCredential();

  let handle: Admission["handle"] = hashSecret(secret);
  let found = await store.resolve(handle, rule.dataset);
  if (!found) {
    const claims = await readAccessToken(core, secret);
    if (!claims) return unknownCredential();
    handle = claims;
    found = await resolveAccessToken(store, claims, rule.dataset);
  }
  if (!found || (attempt.tenant !== undefined && attempt.tenant !== found.tenant.id))
    return unknownCredential();
  const misplaced = checkChannel(found, attempt.channel);
  if (misplaced) return misplaced;
  if (trace) trace.credentialId = found.secret.credential_id;

  const now = core.now();
  sweepIfDue(core, now);
  const caller = recognise(core, found, handle, now);
  if ("code" in caller) {
    const suspect = { tenant_id: found.tenant.id, credential_id: found.secret.credential_id, user_id: null };
    await auditDenial(core, suspect, caller, trace?.requestId);
    return caller;
  }

  let denial = decide(core, caller, rule);
  if (denial && (await attempt.excuses?.({ core, db: store, now, caller }))) denial = undefined;
  const use = describeUse(core, caller, attempt, !denial, now);
  const window = await store.spend(use);
  const rateLimit = use.budget === null ? null : rateLimitOf(window, use.limit, now);
  if (rateLimit?.retry_after) return rateLimited(rateLimit, "This credential's rate limit is spent.");
  if (!denial) return { valid: true, caller, rateLimit, attempt, handle };

  await auditDenial(core, caller.principal, denial, trace?.requestId);
  return rateLimit ? { ...denial, rate_limit: rateLimit } : denial;
}

/**
 * Runs a change for an admitted caller. The credential is judged again under the tenant's lock, so
 * one that was revoked or narrowed since it was admitted changes nothing.
 */
export function transactAs<Result>(
  core: Core,
  { caller: admitted, attempt, handle }: Admission,
  work: (write: CallerWrite) => Promise<Result>,
): Promise<Result> {
  return transact(core, [admitted.tenant.id], attempt.trace?.requestId ?? null, async (unsigned) => {
    const found = await findCredential(unsigned.db, handle);
    const caller = found ? recognise(core, found, handle, unsigned.now) : unknownCredential();
    if ("code" in caller) throw new Refused(caller);

    const write = { ...unsigned, caller };
    const denial = decide(core, caller, attempt.rule);
    if (denial && !(await attempt.excuses?.(write))) throw new Refused(denial);
    return work(write);
  });
}

export function findCredential(db: Reader, handle: Admission["handle"]): Promise<Resolved | undefined> {
  return typeof handle === "string" ? db.resolve(handle) : resolveAccessToken(db, handle);
}

function recognise(core: Core, found: Resolved, handle: Admission["handle"], now: number): Caller | Refusal {
  const caller = identify(core, found, now);
  if (typeof handle === "string" || !("code" in caller) || caller.code !== "credential_expired")
    return caller;
  return { ...caller, message: "This access token has expired. Refresh it, or sign in again." };
}

function checkChannel({ secret: { kind } }: Resolved, channel: Channel): Refusal | undefined {
  if ((kind === "refresh") !== (channel === "cookie")) return unknownCredential();
  if (channel !== "x-api-key" || kind === "key") return undefined;
  return refusal("invalid_credential", "X-API-Key takes only keys. Send a token as Authorization: Bearer.");
}
