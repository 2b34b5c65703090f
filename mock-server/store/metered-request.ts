import type { PrincipalKind } from "../../src/generated/models.js";
import type { Scope } from "../../src/scopes.js";
import type { Window } from "./rows.js";

/** One authenticated request, to be counted. */
export interface MeteredRequest {
  now: number;
  /** The UTC day of `now`, in days since the epoch. */
  day: number;
  /** The activity row to write, and what a new one holds. */
  id: string;
  tenantId: string;
  kind: PrincipalKind;
  userId: string | null;
  purgeAt: number | null;
  /** Whose window to count in: the activity row's own if equal to `id`, else a `windows` row. Null counts nowhere. */
  budget: string | null;
  windowMs: number;
  limit: number;
  /** Where the budget is shared, a further limit on the activity row's own window. */
  ownLimit: number | null;
  /** The request counts as allowed if this is true, and it is within its rate and its credits. */
  permitted: boolean;
  /** Added to `used_scopes` if the request is allowed. */
  scopes: readonly Scope[];
  /** The secret's generation, if it is in its grace period. */
  graceGeneration: number | null;
  /** For a session, its ancestors from the top down and then itself, each with its cap. */
  sessions: readonly { id: string; limit: number | null }[];
  /** The key's credits, and the period that they are in now. */
  credits: { limit: number; period: number } | null;
  /** Null if there is nothing to take. */
  charge: Charge | null;
}

/** Credits to take from the key and from every session in the chain, or from none. */
export interface Charge {
  id: string;
  cost: number;
  purgeAt: number;
  /** Whether an earlier attempt at the same request may have made this charge. Otherwise its id is new. */
  mayExist: boolean;
}

/** How a request was counted. The window is the one with the least room, and has a count of 0 if there is none. */
export interface MeterResult extends Window {
  limit: number;
  /** Whether it was permitted and within its rate, but a limit had no room for its charge. */
  exhausted: boolean;
  /** What is left afterwards of the key's credits, and of the tightest session's. Null where there is no limit. */
  keyCredits: number | null;
  sessionCredits: number | null;
}
