import type { RateLimit } from "../../../src/generated/models.js";
import type { Scope } from "../../../src/scopes.js";
import { isPending, type Soon } from "../../store/soon.js";
import type { Reader, Resolved } from "../../store/store.js";
import { auditDenial } from "../audit.js";
import { type Caller, type CallerRead, type CallerWrite, type Core, transact } from "../context.js";
import { type AccessClaims, readAccessToken, resolveAccessToken } from "../logins/access-token.js";
import { type Refusal, Refused, refusal } from "../refusal.js";
import { hashSecret, MAX_SECRET_LENGTH } from "../secrets.js";
import { sweepIfDue } from "../sweep.js";
import { charge, chargeUnlessExcused } from "./charge.js";
import { decide, type Rule } from "./decide.js";
import { identify, userIdOf } from "./identify.js";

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

/** How to find a credential again: its hash, or the claims of its access token. */
export type CredentialHandle = string | AccessClaims;

export interface Admission {
  valid: true;
  caller: Caller;
  rateLimit: RateLimit | null;
  attempt: Attempt;
  handle: CredentialHandle;
}

export function unknownCredential(): Refusal {
  return refusal(
    "invalid_credential",
    "This credential is not known. Check that it is whole and meant for this server.",
  );
}

/** The checks that every credential meets, in their fixed order: 401, then 429, then 403. */
export function admit(core: Core, attempt: Attempt): Soon<Admission | Refusal> {
  if (attempt.secret.length > MAX_SECRET_LENGTH) return unknownCredential();
  const hash = hashSecret(attempt.secret);
  const found = core.store.resolve(hash, attempt.rule.dataset);
  return found && !isPending(found) ? judge(core, attempt, found, hash) : search(core, attempt, found, hash);
}

/** Waits for the store, and then tries a secret that it does not know as an access token. */
async function search(
  core: Core,
  attempt: Attempt,
  stored: Soon<Resolved | undefined>,
  hash: string,
): Promise<Admission | Refusal> {
  const found = await stored;
  if (found) return judge(core, attempt, found, hash);
  const claims = await readAccessToken(core, attempt.secret);
  const login = claims && (await resolveAccessToken(core.store, claims, attempt.rule.dataset));
  return login ? judge(core, attempt, login, claims) : unknownCredential();
}

function judge(
  core: Core,
  attempt: Attempt,
  found: Resolved,
  handle: CredentialHandle,
): Soon<Admission | Refusal> {
  const { tenant, trace } = attempt;
  if (tenant !== undefined && tenant !== found.tenant.id) return unknownCredential();
  const misplaced = checkChannel(found, attempt.channel);
  if (misplaced) return misplaced;
  if (trace) trace.credentialId = found.secret.credential_id;

  const now = core.now();
  sweepIfDue(core, now);
  const caller = recognise(core, found, handle, now);
  if ("code" in caller) return refuseEnded(core, attempt, found, caller);

  const admission: Admission = { valid: true, caller, rateLimit: null, attempt, handle };
  const denial = decide(core, caller, attempt.rule);
  return denial && attempt.excuses
    ? chargeUnlessExcused(core, admission, denial, now)
    : charge(core, admission, denial, now);
}

async function refuseEnded(
  core: Core,
  { trace }: Attempt,
  found: Resolved,
  reason: Refusal,
): Promise<Refusal> {
  const { tenant, secret } = found;
  const suspect = { tenant_id: tenant.id, credential_id: secret.credential_id, user_id: userIdOf(found) };
  await auditDenial(core, suspect, reason, trace?.requestId);
  return reason;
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

export function findCredential(db: Reader, handle: CredentialHandle): Soon<Resolved | undefined> {
  return typeof handle === "string" ? db.resolve(handle) : resolveAccessToken(db, handle);
}

function recognise(core: Core, found: Resolved, handle: CredentialHandle, now: number): Caller | Refusal {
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
