import { expect, test } from "vitest";
import { limitedTo, setUp } from "../support/world.js";

export function verification() {
  test("the verdict is a 200, valid or not", async () => {
    const { makeKey, makeDataset, signUp } = await setUp();
    const [a, b] = [await makeDataset(), await makeDataset()];
    const { keys } = (await makeKey(["keys:verify"])).api;
    const { secret: credential, api_key_id } = await makeKey(["search:query"], limitedTo(a));
    expect(await keys.verify({ credential, scopes: ["search:query"], dataset_id: a })).toMatchObject({
      valid: true,
      principal: { credential_id: api_key_id },
      rate_limit: { remaining: 999 },
    });
    expect(await keys.verify({ credential, dataset_id: b })).toMatchObject({
      valid: false,
      status: 403,
      code: "dataset_denied",
    });
    expect(await keys.verify({ credential, scopes: ["runs:read"] })).toMatchObject({
      valid: false,
      code: "insufficient_scope",
    });
    expect(await keys.verify({ credential: (await signUp()).token })).toEqual(
      await keys.verify({ credential: "unknown" }),
    );
  });

  test("it spends the credential's budget and not the caller's, and is never replayed", async () => {
    const { makeKey, call } = await setUp({ defaultTier: "free" });
    const [{ apiKey }, { secret }] = [await makeKey(["keys:verify"]), await makeKey(["runs:read"])];
    const verdicts = [];
    for (let count = 0; count < 11; count++) {
      verdicts.push(
        (
          await call("POST /v1/credentials/verify", {
            apiKey,
            body: { credential: secret },
            headers: { "idempotency-key": "same" },
          })
        ).data,
      );
    }
    expect(verdicts.map(({ valid }) => valid)).toEqual([...Array(10).fill(true), false]);
    expect(verdicts[10]).toMatchObject({ status: 429, rate_limit: { retry_after: 60 } });
    expect((await call("GET /v1/me", { apiKey })).headers.get("x-ratelimit-remaining")).toBe("9");
  });
}
