import type { PrincipalKind } from "../../../src/generated/models.js";
import { holds } from "../../core/access/scopes.js";
import type { Caller } from "../../core/context.js";
import type { RouteInfo } from "../run/route-info.js";
import type { DrillFault } from "./catalog.js";

/** What decides which faults apply to a request that is about to be served. */
export interface PendingRequest {
  route: RouteInfo;
  /** The owner of the request's credential, if that is valid. */
  sender: Caller | undefined;
  /** The owner of the secret that `secret()` gives the agent, if that is valid. */
  agent: Caller | undefined;
  /** Whether another request got a 401 and has not yet been retried successfully. */
  isRecovering: boolean;
  /** Whether the agent does not yet know if one of its writes took effect. */
  hasUnconfirmedWrite: boolean;
}

interface KindRules {
  /** Whether its secret can be rotated. */
  rotates: boolean;
  /** For the agent's credential: whether `sender` is that same credential, or a session under it. */
  includes(agent: Caller, sender: Caller): boolean;
  /** For a token that expires at `expiresAt`: whether the agent can then get another. */
  renews(sender: Caller, expiresAt: number): boolean;
}

const isInChain = (agent: Caller, sender: Caller) =>
  sender.principal.chain.includes(agent.principal.credential_id) || isSame(sender, agent);

const RULES: Record<PrincipalKind, KindRules> = {
  login: { rotates: false, includes: isInChain, renews: ({ login }) => login?.kind === "cookie" },
  api_key: {
    rotates: true,
    includes: (agent, { key }) => key?.id === agent.principal.credential_id,
    renews: () => false,
  },
  session: {
    rotates: false,
    includes: isInChain,
    renews: ({ key }, expiresAt) => expiresAt < (key?.expires_at ?? Infinity),
  },
  robot: { rotates: false, includes: isInChain, renews: () => false },
};

/** Whether the request's credential is the one that the agent was given, or a session under it. */
function belongsToAgent(sender: Caller, agent: Caller): boolean {
  return !sender.inGrace && !agent.inGrace && RULES[agent.principal.kind].includes(agent, sender);
}

function isSame(one: Caller, other: Caller | undefined): boolean {
  return one.principal.credential_id === other?.principal.credential_id;
}

/** Whether the token expires before the credential that it came from, so that the agent can get another. */
function isRenewable(sender: Caller, agent: Caller | undefined): boolean {
  const { principal, expiresAt } = sender;
  if (expiresAt === null || isSame(sender, agent) || expiresAt >= (agent?.expiresAt ?? Infinity))
    return false;
  return RULES[principal.kind].renews(sender, expiresAt);
}

/** The faults that could really happen to this request, and that a correct agent should handle. */
export function applicableFaults({
  route,
  sender,
  agent,
  isRecovering,
  hasUnconfirmedWrite,
}: PendingRequest): DrillFault[] {
  const faults: DrillFault[] = ["lost_request", "lost_answer", "unavailable", "rate_limited"];
  if (!sender) return faults;
  // An agent may rightly give up after two 401s in a row, so no 401 is injected while it recovers from one.
  if (!isRecovering && isRenewable(sender, agent)) faults.push("expired");
  if (!agent || !belongsToAgent(sender, agent)) return faults;

  // It may also give up on a 401 while a write is unconfirmed. The new secret could belong to another key,
  // and under that key the same Idempotency-Key would run the write again.
  if (!isRecovering && !hasUnconfirmedWrite && RULES[agent.principal.kind].rotates) faults.push("rotated");
  faults.push("revoked");
  if (sender.key && route.scopes.length > 0) faults.push("forbidden");
  // A key that can make keys cannot have credits.
  const canHaveCredits = sender.key && !holds(sender.key.scopes, "keys:write");
  if (route.costsCredits && canHaveCredits) faults.push("exhausted");
  return faults;
}
