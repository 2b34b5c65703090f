import type { Scope } from "../../../src/scopes.js";
import type { CallerRead } from "../context.js";
import { OAuthRefused } from "./refusal.js";

/** RFC 6749 §3.3 lets a server grant less than was asked. MCP's clients count on it: they ask for all there is. */
export function grantedScopes({ core, caller }: CallerRead, asked: string | undefined): Scope[] {
  const available = core.scopes.forSessions(caller.principal.scopes);
  if (available.length === 0)
    throw new OAuthRefused("invalid_scope", "This key has no scope that a token may hold.");
  if (asked === undefined) return available;

  const wanted = new Set(asked.split(/\s+/));
  const granted = available.filter((scope) => wanted.has(scope));
  if (granted.length > 0) return granted;
  throw new OAuthRefused(
    "invalid_scope",
    `None of these scopes can be granted. Separate them with spaces, and choose from: ${available.join(" ")}`,
  );
}
