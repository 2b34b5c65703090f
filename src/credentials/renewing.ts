import { emit, type RenewalEvent } from "../config/events.js";
import type { Settings } from "../config/settings.js";
import type { ApiError } from "../errors/api-errors.js";
import type { Credential } from "../transport/credential.js";
import { Deadline } from "../transport/deadline.js";
import { backoff, isTransient } from "../transport/retry-rules.js";

const RENEWAL_MARGIN = 60_000;
/**
 * How long a call waits for an early renewal before it uses the old secret. A healthy server answers sooner,
 * so normally no request is left running in the background.
 */
const EARLY_RENEWAL_WAIT = 250;

/** A secret, and for how many milliseconds it is good, if that is known. */
export interface Lease {
  secret: string;
  lifetime?: number;
}

/**
 * Gets the next lease. `isEarly` means that the old secret is still valid, so a transient failure can be
 * ignored.
 */
export type ObtainLease = (old: string | undefined, isEarly: boolean) => Promise<Lease>;

function ignoreIfTransient(error: unknown): void {
  if (!isTransient(error)) throw error;
}

/** A credential that renews itself. Expiry is checked on use, so no timer runs between calls. */
export function renewingCredential(
  { clock, onEvent }: Settings,
  obtain: ObtainLease,
  first?: Lease,
): Credential {
  let secret: string | undefined;
  let renewAt = 0;
  let expiresAt = 0;
  let failures = 0;
  let pending: Promise<string> | undefined;
  /** Set while `pending` is an early renewal. Settles when that does, or after `EARLY_RENEWAL_WAIT`. */
  let earlyRenewal: Promise<unknown> | undefined;

  function storeLease(lease: Lease): string {
    // A lifetime of zero or less means clock skew. Then keep the secret until it gets a 401.
    const lifetime = lease.lifetime && lease.lifetime > 0 ? lease.lifetime : Infinity;
    expiresAt = clock.now() + lifetime;
    renewAt = expiresAt - Math.min(RENEWAL_MARGIN, lifetime / 2);
    failures = 0;
    secret = lease.secret;
    return secret;
  }

  function backOff(error: unknown): never {
    const retryAfter = ((error as ApiError).retryAfterSeconds ?? 0) * 1000;
    if (isTransient(error))
      renewAt = Math.min(expiresAt, clock.now() + Math.max(retryAfter, backoff(2 + failures++)));
    throw error;
  }

  function replace(reason: RenewalEvent["reason"], isEarly = false): Promise<string> {
    // An early renewal may run without retries, so if it fails, try again with a normal one.
    if (pending && earlyRenewal) return pending.catch(() => replace(reason));
    pending ??= obtain(secret, isEarly)
      .then(
        (lease) => {
          emit(onEvent, { type: "renewal", reason });
          return storeLease(lease);
        },
        isEarly ? backOff : undefined,
      )
      .finally(() => {
        pending = earlyRenewal = undefined;
      });
    return pending;
  }

  function renewEarly(): Promise<unknown> {
    // Under a simulated clock, what happens must not depend on how fast the machine is.
    const deadline = new Deadline().limit(clock.sleep ? Infinity : EARLY_RENEWAL_WAIT);
    return deadline
      .race(replace("expiring", true))
      .catch(ignoreIfTransient)
      .finally(() => deadline.release());
  }

  const isLive = () => secret !== undefined && clock.now() < expiresAt;
  const liveSecret = () => (isLive() ? (secret as string) : replace(secret ? "expiring" : "first"));

  if (first) storeLease(first);
  return {
    current(waitForRenewal) {
      if (pending && !earlyRenewal) return pending;
      if (!isLive() || clock.now() < renewAt) return liveSecret();
      earlyRenewal ??= renewEarly();
      return (
        waitForRenewal && pending
          ? Promise.all([earlyRenewal, pending.catch(ignoreIfTransient)])
          : earlyRenewal
      ).then(liveSecret);
    },
    // Concurrent requests all get a 401 for the same secret. Only the first renews, and the rest use its
    // result.
    renew: async (rejected) => (pending || secret === rejected ? replace("rejected") : (secret as string)),
  };
}
