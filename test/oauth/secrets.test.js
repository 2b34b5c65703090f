import { createMock } from "keyward/mock";
import { expect, test } from "vitest";
import { basic, GRANT } from "../behaviour/oauth-support.js";

// Keyward's own secrets are the same either way, but a seeded or imported one need not be.
test.each(["legacy+secret/with=signs:0123456789", "legacy%41secret%0123456789abcdefgh"])(
  "Basic takes %s, form-encoded or as it is",
  async (secret) => {
    const mock = await createMock({
      seed: { version: 1, tenants: { lab: { keys: { old: { secret, scopes: ["runs:read"] } } } } },
    });
    const { api_key_id } = mock.fixtures.lab.keys.old;
    for (const sent of [secret, encodeURIComponent(secret)]) {
      const init = {
        method: "POST",
        body: new URLSearchParams(GRANT),
        headers: basic({ api_key_id, secret: sent }),
      };
      expect((await mock.fetch(`${mock.baseUrl}/v1/oauth/token`, init)).status).toBe(200);
    }
  },
);
