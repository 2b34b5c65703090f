import { describe, expect, test, vi } from "vitest";
import { DAY, limitedTo, outcome, START, setUp } from "../support/world.js";
import { hosts } from "./hosts.js";
import { protectIn } from "./protect.js";

const RESOURCE = "https://tools.example.com/mcp";
const DOCUMENT = 'resource_metadata="https://tools.example.com/.well-known/oauth-protected-resource/mcp"';

describe.each(Object.entries(hosts))("%s", (_, host) => {
  async function prepare(credits = { limit: 10 }, input = {}) {
    const onError = vi.fn();
    const world = await setUp({ onError });
    const key = await world.makeKey(["search:query"], { credits, ...input });
    const remaining = async () => (await world.owner.api.keys.get(key.api_key_id)).credits.remaining;
    const protect = (requirement) => protectIn(host, world, requirement, { onError });
    return { world, key, remaining, protect, onError };
  }
  const costInQuery = async (source) => JSON.parse(host.query("cost")(source));

  test("charges 1 by default, and says nothing of credits where there is no limit", async () => {
    const { world, key, protect } = await prepare();
    const ask = await protect({});
    const { headers, principal } = await ask(key);
    expect([headers.get("x-credits-remaining"), headers.get("x-credits-reset")]).toEqual(["9", null]);
    expect(principal.charge_id).toBeTypeOf("string");
    const free = await ask(await world.makeKey(["search:query"]));
    expect([free.headers.get("x-credits-remaining"), free.principal.charge_id]).toEqual([null, null]);
  });

  test("answers 402 with what is left and when credits return, and still admits what fits", async () => {
    const { world, key, protect } = await prepare({ limit: 10, refill: "day" });
    const ask = await protect({ cost: costInQuery });
    expect((await ask(key, "?cost=7")).outcome).toBe("ok");
    const refused = await ask(key, "?cost=4");
    expect(refused).toMatchObject({ outcome: "402 credits_exhausted", error: "payment_required" });
    expect([refused.credits.remaining, Date.parse(refused.credits.resets_at)]).toEqual([3, START + DAY]);
    expect([refused.headers.get("x-credits-remaining"), refused.headers.get("x-credits-reset")]).toEqual([
      "3",
      String((START + DAY) / 1000),
    ]);
    expect((await ask(key, "?cost=3")).outcome).toBe("ok");
    expect(await ask(key, "?cost=0")).toMatchObject({ outcome: "ok", principal: { charge_id: null } });
    world.clock.advance(DAY);
    expect((await ask(key, "?cost=10")).outcome).toBe("ok");
  });

  test("charges nothing and lets nobody in for a cost that is no whole number", async () => {
    const { world, key, protect, remaining, onError } = await prepare();
    const ask = await protect({ cost: costInQuery });
    for (const cost of ["1.5", "-1", "1e13", "1e999", '"2"', "null", "true", "[1]", "{"]) {
      for (const caller of [key, world.owner]) {
        expect(await ask(caller, `?cost=${encodeURIComponent(cost)}`), cost).toMatchObject({
          outcome: "400 invalid_request",
          details: [{ field: "cost" }],
        });
      }
    }
    expect((await ask({ apiKey: "unknown" }, "?cost=-1")).outcome).toBe("401 invalid_credential");
    expect(await remaining()).toBe(10);
    expect(onError).not.toHaveBeenCalled();
  });

  test.each(["cost", "dataset"])(
    "charges nothing when the %s function throws, and tells the host",
    async (field) => {
      const { key, protect, remaining, onError } = await prepare();
      const slip = new TypeError("a private detail");
      const ask = await protect({ [field]: () => Promise.reject(slip) });
      expect((await ask({ apiKey: "unknown" })).outcome).toBe("401 invalid_credential");
      expect(onError).not.toHaveBeenCalled();
      const answer = await ask(key);
      expect([answer.outcome, await remaining()]).toEqual(["400 invalid_request", 10]);
      expect(answer.message).not.toContain(slip.message);
      expect(onError.mock.calls).toMatchObject([[{ message: expect.stringContaining(field), cause: slip }]]);
    },
  );

  test("charges nothing for any refusal", async () => {
    const { world, key, protect, remaining } = await prepare();
    const other = await world.makeDataset();
    const stranger = await world.signUp();
    for (const [requirement, expected] of [
      [{ dataset: host.query("dataset") }, "400 invalid_request"],
      [{ dataset: host.query("dataset"), cost: 11 }, "400 invalid_request"],
      [{ dataset: "dset_nothing" }, "404 not_found"],
      [{ scopes: ["runs:write"], cost: 11 }, "403 insufficient_scope"],
      [{ tenant: stranger.tenant_id }, "401 invalid_credential"],
    ]) {
      expect((await (await protect({ cost: 3, ...requirement }))(key)).outcome).toBe(expected);
      expect(await remaining(), expected).toBe(10);
    }
    await world.owner.api.keys.update(key.api_key_id, limitedTo());
    expect((await (await protect({ dataset: other }))(key)).outcome).toBe("403 dataset_denied");
    expect(await remaining()).toBe(10);
  });

  test("settles a charge once, and only downwards", async () => {
    const { world, key, protect, remaining } = await prepare();
    const { charge_id } = (await (await protect({ cost: 8 }))(key)).principal;
    const { settle } = await host.guarding(world);
    for (const cost of [9, 1.5, -1, "3", undefined])
      expect(await outcome(settle(charge_id, cost))).toBe("400 invalid_request");
    expect(await outcome(settle(undefined, 0))).toBe("400 invalid_request");
    expect(await settle(null, 0)).toBeNull();
    expect(await outcome(settle("chg_nothing", 0))).toBe("404 not_found");
    expect(await remaining()).toBe(2);

    const settlement = { charge_id, charged: 8, cost: 3, returned: 5 };
    expect([await settle(charge_id, 3), await settle(charge_id, 3)]).toEqual([settlement, settlement]);
    expect(await outcome(settle(charge_id, 0))).toBe("409 conflict");
    expect(await remaining()).toBe(7);
  });

  test("with a resource, names its document in every challenge, with Bearer first", async () => {
    const { key, protect } = await prepare();
    const challenge = async (requirement, caller) =>
      (await (await protect({ resource: RESOURCE, ...requirement }))(caller)).headers.get("www-authenticate");
    const forNobody = `Bearer realm="keyward", ${DOCUMENT}, ApiKey header=X-API-Key`;
    expect(await challenge({})).toBe(forNobody);
    expect(await challenge({ accept: ["api_key"] })).toBe(forNobody);
    expect(await challenge({}, { token: "stale" })).toBe(
      `Bearer realm="keyward", error="invalid_token", ${DOCUMENT}, ApiKey header=X-API-Key`,
    );
    expect(await challenge({ scopes: ["runs:write"] }, key)).toBe(
      `Bearer error="insufficient_scope", scope="runs:write", ${DOCUMENT}`,
    );
    expect(await challenge({ resource: "https://tools.example.com" })).toContain(
      '"https://tools.example.com/.well-known/oauth-protected-resource"',
    );
  });

  test("admits a token that is bound to a resource only there", async () => {
    const { world, key, protect, remaining } = await prepare();
    const form = { grant_type: "client_credentials", client_id: key.api_key_id, client_secret: key.secret };
    const body = new URLSearchParams({ ...form, resource: RESOURCE });
    const minted = await world.backend.fetch(`${world.baseUrl}/v1/oauth/token`, { method: "POST", body });
    const bound = { token: (await minted.json()).access_token };
    for (const requirement of [{}, { resource: "https://tools.example.com/other" }])
      expect((await (await protect(requirement))(bound)).outcome).toBe("401 invalid_credential");
    expect(await remaining()).toBe(10);
    const ask = await protect({ resource: RESOURCE });
    expect([(await ask(bound)).outcome, (await ask(key)).outcome]).toEqual(["ok", "ok"]);
  });
});
