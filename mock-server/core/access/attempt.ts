import type { CreditBalance, RateLimit } from "../../../src/generated/models.js";
import type { Scope } from "../../../src/scopes.js";
import type { Caller, CallerRead } from "../context.js";
import type { AccessClaims } from "../logins/access-token.js";
import type { Rule } from "./decide.js";

/** How a credential arrived. */
export type Channel = "authorization" | "x-api-key" | "cookie";

export interface Attempt {
  secret: string;
  channel: Channel;
  rule: Rule;
  /** Credentials of any other tenant are treated as unknown. */
  tenant?: string;
  /** And so is any credential but this one. */
  credentialId?: string;
  /** The request, if there is one. It is told which credential this was, even a refused one. */
  trace?: { requestId: string; credentialId: string | null; tenantId?: string | null };
  /** The credits to charge if it is allowed. Default 0. */
  cost?: number;
  /** An idempotency key, under which a repeat of this attempt is not charged again. */
  idempotencyKey?: string;
  /** A permitted request spends none of the caller's budget. */
  unmetered?: boolean;
  /** Counted as used when the caller holds them. */
  widenedBy?: readonly Scope[];
  /** Asked when the rule denies: whether this very request is a stated exception to it. */
  isExempt?(read: CallerRead): Promise<boolean>;
}

/** How to find a credential again: its hash, or the claims of its access token. */
export type CredentialHandle = string | AccessClaims;

export interface Admission {
  valid: true;
  caller: Caller;
  rateLimit: RateLimit | null;
  credits: CreditBalance | undefined;
  attempt: Attempt;
  handle: CredentialHandle;
}
