import type { Refusal } from "../core/refusal.js";

const KEY_CHALLENGE = "ApiKey header=X-API-Key";

/** What a route tells a refused caller about how to authenticate. */
export interface ChallengeOptions {
  /** The route accepts only API keys. */
  keysOnly?: boolean;
  scopes?: readonly string[];
  resource?: string;
}

/** Where RFC 9728 puts a resource's document: the well-known path goes between its host and its own path. */
export function resourceMetadataUrl(resource: string): string {
  const { origin, pathname, search } = new URL(resource);
  return `${origin}/.well-known/oauth-protected-resource${pathname === "/" ? "" : pathname}${search}`;
}

function bearer(parameters: Record<string, string | undefined>): string {
  const given = Object.entries(parameters).filter(([, value]) => value);
  return `Bearer ${given.map(([name, value]) => `${name}="${value?.replace(/["\\]/g, "\\$&")}"`).join(", ")}`;
}

/** The `WWW-Authenticate` of a refusal, by RFC 6750. Bearer is first, because OAuth clients read no further. */
export function challengeOf(
  refusal: Refusal,
  { keysOnly, scopes, resource }: ChallengeOptions = {},
): string | undefined {
  const { status, code, required_scopes } = refusal;
  const resource_metadata = resource && resourceMetadataUrl(resource);
  if (code === "insufficient_scope" || required_scopes) {
    const scope = (required_scopes ?? scopes)?.join(" ");
    return bearer({ error: "insufficient_scope", scope, resource_metadata });
  }
  if (status !== 401) return undefined;
  if (keysOnly && !resource) return KEY_CHALLENGE;
  // No error code when no credential was sent.
  const error = code === "missing_credential" || code === "invalid_login" ? undefined : "invalid_token";
  return `${bearer({ realm: "keyward", error, resource_metadata })}, ${KEY_CHALLENGE}`;
}
