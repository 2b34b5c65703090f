import { holds } from "../../core/access/scopes.js";
import type { Caller } from "../../core/context.js";
import type { Target } from "../run/target.js";
import type { DrillFault } from "./catalog.js";

/** A request that is about to be served, as a fault needs to know it. */
export interface Situation {
  target: Target;
  /** Whose credential it carries, if that is live. */
  sender: Caller | undefined;
  /** Whose credential `secret()` gives, if that is live. */
  given: Caller | undefined;
  /** Whether another request got a 401 and has not yet got through. */
  isRecovering: boolean;
  /** Whether the agent does not yet know if one of its writes took effect. */
  isInDoubt: boolean;
}

/** Whether the request's credential is the one that the agent was given, or a session under it. */
function isAgents(sender: Caller, given: Caller): boolean {
  if (sender.inGrace || given.inGrace) return false;
  if (given.principal.kind === "api_key") return sender.key?.id === given.principal.credential_id;
  return sender.principal.chain.includes(given.principal.credential_id) || isSame(sender, given);
}

function isSame(one: Caller, other: Caller | undefined): boolean {
  return one.principal.credential_id === other?.principal.credential_id;
}

/** Whether the token ends before whatever it came from does, so that the agent can get another. */
function isRenewable(sender: Caller, given: Caller | undefined): boolean {
  const { principal, expiresAt, key, login } = sender;
  if (expiresAt === null || isSame(sender, given) || expiresAt >= (given?.expiresAt ?? Infinity))
    return false;
  if (login) return login.kind === "cookie";
  return principal.kind === "session" && expiresAt < (key?.expires_at ?? Infinity);
}

/** The faults that can really befall a request, and that a correct agent can be expected to handle. */
export function applicableFaults({
  target,
  sender,
  given,
  isRecovering,
  isInDoubt,
}: Situation): DrillFault[] {
  const faults: DrillFault[] = ["lost_request", "lost_answer", "unavailable", "rate_limited"];
  if (!sender) return faults;
  // A second 401 in a row is a sound reason to give up.
  if (!isRecovering && isRenewable(sender, given)) faults.push("expired");
  if (!given || !isAgents(sender, given)) return faults;

  // So is a write in doubt: the new secret may be another key's, under which it would run again.
  if (!isRecovering && !isInDoubt && given.principal.kind === "api_key") faults.push("rotated");
  faults.push("revoked");
  if (sender.key && target.scopes.length > 0) faults.push("forbidden");
  // A key that can make keys cannot have credits.
  const canHaveCredits = sender.key && !holds(sender.key.scopes, "keys:write");
  if (target.costs && canHaveCredits) faults.push("exhausted");
  return faults;
}
