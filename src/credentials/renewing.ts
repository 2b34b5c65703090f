import { emit, type RenewalEvent } from "../config/events.js";
import type { Settings } from "../config/settings.js";
import type { ApiError } from "../errors/api-errors.js";
import type { Credential } from "../transport/credential.js";
import { Deadline } from "../transport/deadline.js";
import { backoff, mayPass } from "../transport/retry-rules.js";

const MARGIN = 60_000;
/** How long calls wait for an early renewal. A healthy one is done by then, and leaves nothing running behind them. */
const PATIENCE = 250;

/** A secret, and for how many milliseconds it is good, if that is known. */
export interface Lease {
  secret: string;
  lifetime?: number;
}

/** Gets the next lease. `isEarly` says that the old secret is still good, so a failure costs nothing. */
export type Obtain = (old: string | undefined, isEarly: boolean) => Promise<Lease>;

function ignoreIfPassing(error: unknown): void {
  if (!mayPass(error)) throw error;
}

/** A credential that replaces itself. It looks at the clock when it is used, so no timer runs between calls. */
export function renewing({ clock, onEvent }: Settings, obtain: Obtain, first?: Lease): Credential {
  let secret: string | undefined;
  let renewAt = 0;
  let expiresAt = 0;
  let failures = 0;
  let pending: Promise<string> | undefined;
  /** Set while `pending` is an early renewal. It settles with that, or when patience runs out. */
  let early: Promise<unknown> | undefined;

  function hold(lease: Lease): string {
    // A lifetime that is over already means that the clocks disagree. Then only a 401 tells.
    const lifetime = lease.lifetime && lease.lifetime > 0 ? lease.lifetime : Infinity;
    expiresAt = clock.now() + lifetime;
    renewAt = expiresAt - Math.min(MARGIN, lifetime / 2);
    failures = 0;
    secret = lease.secret;
    return secret;
  }

  function backOff(error: unknown): never {
    const asked = ((error as ApiError).retryAfterSeconds ?? 0) * 1000;
    if (mayPass(error)) renewAt = Math.min(expiresAt, clock.now() + Math.max(asked, backoff(2 + failures++)));
    throw error;
  }

  function replace(reason: RenewalEvent["reason"], isEarly = false): Promise<string> {
    // An early renewal may give up sooner than a call that has no secret left would.
    if (pending && early) return pending.catch(() => replace(reason));
    pending ??= obtain(secret, isEarly)
      .then(
        (lease) => {
          emit(onEvent, { type: "renewal", reason });
          return hold(lease);
        },
        isEarly ? backOff : undefined,
      )
      .finally(() => {
        pending = early = undefined;
      });
    return pending;
  }

  function renewEarly(): Promise<unknown> {
    // Under a simulated clock, what happens must not depend on how fast the machine is.
    const patience = new Deadline().limit(clock.sleep ? Infinity : PATIENCE);
    return patience
      .watch(replace("expiring", true))
      .catch(ignoreIfPassing)
      .finally(() => patience.release());
  }

  const isLive = () => secret !== undefined && clock.now() < expiresAt;
  const liveSecret = () => (isLive() ? (secret as string) : replace(secret ? "expiring" : "first"));

  if (first) hold(first);
  return {
    current(isPatient) {
      if (pending && !early) return pending;
      if (!isLive() || clock.now() < renewAt) return liveSecret();
      early ??= renewEarly();
      return (isPatient && pending ? Promise.all([early, pending.catch(ignoreIfPassing)]) : early).then(
        liveSecret,
      );
    },
    // Requests that were sent together are refused together, and the first has done the renewing.
    renew: async (rejected) => (pending || secret === rejected ? replace("rejected") : (secret as string)),
  };
}
