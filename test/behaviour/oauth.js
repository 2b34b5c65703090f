import { describe, expect, test } from "vitest";
import { setUp } from "../support/world.js";
import { clients } from "./oauth-clients.js";
import { grants } from "./oauth-grants.js";
import { introspection } from "./oauth-introspection.js";
import { revocation } from "./oauth-revocation.js";

export function oauth() {
  test("discovery names the endpoints at the server's own address, and only what tokens may hold", async () => {
    const { call, baseUrl } = await setUp();
    const { body } = await call("GET /.well-known/oauth-authorization-server");
    expect(body).toMatchObject({
      issuer: baseUrl,
      authorization_endpoint: `${baseUrl}/v1/oauth/authorize`,
      token_endpoint: `${baseUrl}/v1/oauth/token`,
      introspection_endpoint: `${baseUrl}/v1/oauth/introspect`,
      revocation_endpoint: `${baseUrl}/v1/oauth/revoke`,
      grant_types_supported: ["client_credentials"],
      response_types_supported: [],
      token_endpoint_auth_methods_supported: ["client_secret_basic", "client_secret_post"],
    });
    const among = (scope) => body.scopes_supported.includes(scope);
    expect(["runs:write", "keys:write", "admin:*"].filter(among)).toEqual(["runs:write"]);
  });

  test("a browser's sign-in is refused, and sent nowhere", async () => {
    const { call } = await setUp();
    const { status, body, headers } = await call(
      "GET /v1/oauth/authorize?response_type=code&redirect_uri=https://app.example.com/",
    );
    expect([status, body.error, headers.get("location")]).toEqual([400, "unsupported_response_type", null]);
  });

  for (const [name, define] of Object.entries({ grants, clients, introspection, revocation }))
    describe(name, define);
}
