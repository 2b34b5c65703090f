import { ConfigurationError } from "../../../src/errors/errors.js";
import type { OAuthMetadata } from "../../core/oauth/wire.js";
import { publicUrlOf } from "../address.js";
import type { Exchange } from "../exchange.js";

const AUTH_METHODS = ["client_secret_basic", "client_secret_post"];

/** RFC 8414. */
export function describeServer(exchange: Exchange): OAuthMetadata {
  const issuer = publicUrlOf(exchange);
  if (issuer === undefined)
    throw new ConfigurationError("OAuth discovery needs the address that callers see. Set publicUrl.");
  return {
    issuer,
    // It refuses everyone, but MCP's clients refuse a document without it.
    authorization_endpoint: `${issuer}/v1/oauth/authorize`,
    token_endpoint: `${issuer}/v1/oauth/token`,
    introspection_endpoint: `${issuer}/v1/oauth/introspect`,
    revocation_endpoint: `${issuer}/v1/oauth/revoke`,
    response_types_supported: [],
    grant_types_supported: ["client_credentials"],
    scopes_supported: exchange.core.scopes.forSessions(["admin:*"]),
    token_endpoint_auth_methods_supported: AUTH_METHODS,
    introspection_endpoint_auth_methods_supported: AUTH_METHODS,
    revocation_endpoint_auth_methods_supported: AUTH_METHODS,
  };
}
