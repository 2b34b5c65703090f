import { createBackend } from "keyward/server";
import { expect, test } from "vitest";

const WELL_KNOWN = "/.well-known/oauth-authorization-server";

test("the issuer is publicUrl, whatever host the request names", async () => {
  const backend = await createBackend({ publicUrl: "https://example.com/auth/" });
  for (const path of [`${WELL_KNOWN}/auth`, `/auth${WELL_KNOWN}`]) {
    expect(await (await backend.fetch(`https://other.example${path}`)).json()).toMatchObject({
      issuer: "https://example.com/auth",
      token_endpoint: "https://example.com/auth/v1/oauth/token",
    });
  }
});

test("with no publicUrl, a host that is not loopback is not believed, and onError is told what to set", async () => {
  const errors = [];
  const backend = await createBackend({ onError: (error) => errors.push(error.message) });
  const response = await backend.fetch(`https://other.example${WELL_KNOWN}`);
  expect([response.status, (await response.json()).error]).toEqual([500, "server_error"]);
  expect(errors).toEqual([expect.stringContaining("publicUrl")]);
});
