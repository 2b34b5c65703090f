import type { Settings } from "../config/settings.js";
import { emit, type RenewalEvent } from "../transport/events.js";
import { mayPass } from "../transport/retry.js";
import type { Credential } from "./credential.js";

const MARGIN = 60_000;

/** A secret, and for how many milliseconds it is good, if that is known. */
export interface Lease {
  secret: string;
  lifetime?: number;
}

/** A credential that replaces itself. It looks at the clock when it is used, so it needs no timer. */
export function renewing(
  settings: Settings,
  obtain: (old?: string) => Promise<Lease>,
  first?: Lease,
): Credential {
  const { clock } = settings;
  let secret: string | undefined;
  let renewAt = 0;
  let expiresAt = 0;
  let pending: Promise<string> | undefined;

  function hold(lease: Lease): string {
    // A lifetime that is over already means that the clocks disagree. Then only a 401 tells.
    const lifetime = lease.lifetime && lease.lifetime > 0 ? lease.lifetime : Infinity;
    expiresAt = clock.now() + lifetime;
    renewAt = expiresAt - Math.min(MARGIN, lifetime / 2);
    secret = lease.secret;
    return secret;
  }

  function replace(reason: RenewalEvent["reason"]): Promise<string> {
    pending ??= obtain(secret)
      .then((lease) => {
        emit(settings, { type: "renewal", reason });
        return hold(lease);
      })
      .finally(() => {
        pending = undefined;
      });
    return pending;
  }

  if (first) hold(first);
  return {
    current() {
      if (secret && clock.now() < renewAt) return pending ?? secret;
      return replace(secret ? "expiring" : "first").catch((error) => {
        if (secret && clock.now() < expiresAt && mayPass(error)) return secret;
        throw error;
      });
    },
    // Requests that were sent together are refused together, and the first has done the renewing.
    renew: async (rejected) => (pending || secret === rejected ? replace("rejected") : (secret as string)),
  };
}
