import type { Principal } from "../../../src/generated/models.js";
import { SECOND } from "../../core/time.js";

/** The caller, in the shape that MCP's server packages hand on to tools. */
export interface McpAuthInfo {
  /** The secret that was presented. Never log it, or send it to another service. */
  token: string;
  /** The id of the key, login or robot token. For a session or an OAuth token, the id of the key behind it. */
  clientId: string;
  /** The scopes that it holds. */
  scopes: string[];
  /** When it expires, in seconds since the epoch. Absent if it never does. */
  expiresAt?: number;
  /** The guard's `resource`. */
  resource: URL;
  /** Keyward's own view of the caller. */
  extra: Record<"principal", Principal>;
}

/** What `mcpGuard` gives its handler. Both of MCP's server packages take it as it is. */
export interface McpContext {
  /** Who is calling. */
  authInfo: McpAuthInfo;
  /** The message or batch that was authorized. Undefined for a GET or DELETE. */
  parsedBody: unknown;
}

export function authInfoOf(principal: Principal, token: string, resource: string): McpAuthInfo {
  const { chain, credential_id, scopes, expires_at } = principal;
  return {
    token,
    clientId: chain[0] ?? credential_id,
    scopes: [...scopes],
    ...(expires_at !== null && { expiresAt: Math.floor(Date.parse(expires_at) / SECOND) }),
    resource: new URL(resource),
    extra: { principal },
  };
}
