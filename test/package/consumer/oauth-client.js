import assert from "node:assert/strict";
import { test } from "node:test";
import * as openid from "openid-client";
import { startKeyward } from "./oauth-world.js";

const RESOURCE = "https://api.example.com/";

for (const basePath of ["", "/services/auth"]) {
  for (const method of [openid.ClientSecretBasic, openid.ClientSecretPost]) {
    test(`${method.name} at ${basePath || "the root"}`, async (t) => {
      const { backend, issuer, keys, makeKey } = await startKeyward(t, basePath);
      const discover = ({ api_key_id, secret }) =>
        openid.discovery(new URL(issuer), api_key_id, undefined, method(secret), {
          algorithm: "oauth2",
          execute: [openid.allowInsecureRequests],
        });
      const key = await makeKey(["runs:read", "search:query"]);
      const [agent, gateway] = [await discover(key), await discover(await makeKey(["keys:verify"]))];

      const asked = { scope: "runs:read runs:write", resource: RESOURCE };
      const { access_token, scope, expires_in } = await openid.clientCredentialsGrant(agent, asked);
      assert.deepEqual([scope, expires_in], ["runs:read", 900]);
      assert.equal((await backend.verify(access_token, { resource: RESOURCE })).valid, true);
      await assert.rejects(openid.clientCredentialsGrant(agent, { scope: "runs:write" }), {
        error: "invalid_scope",
      });

      const { active, client_id, aud, iss } = await openid.tokenIntrospection(gateway, access_token);
      assert.deepEqual([active, client_id, aud, iss], [true, key.api_key_id, RESOURCE, issuer]);
      await openid.tokenRevocation(agent, access_token);
      assert.deepEqual(await openid.tokenIntrospection(gateway, access_token), { active: false });

      await keys.revoke(key.api_key_id);
      // With Basic, the library reports the challenge and not the body.
      await assert.rejects(
        openid.clientCredentialsGrant(agent),
        ({ error, cause }) => (error ?? cause[0].parameters.error) === "invalid_client",
      );
    });
  }
}
