import { createMock } from "keyward/mock";
import { describe, expect, test } from "vitest";
import { failure, outcome } from "../support/world.js";
import { NOW, ownerOf, reach, TRANSPORTS } from "./support.js";

const SEED = `version: 1
tenants:
  acme:
    tier: pro
    users: { owner: }
    keys:
      agent:
        scopes: [runs:read]
        credits:
          limit: 10,000
          refill: Monthly
        requests_per_minute: 30
        metadata: { team: research, floor: 007 }
      trial: { scopes: [runs:read], credits: 10 }
      paused: { scopes: [runs:read], suspended: true }
  frozen:
    suspended: true
    keys: { agent: { scopes: [runs:read] } }
`;

test("a seed sets a key's limits, and suspends keys and tenants", async () => {
  const mock = await createMock({ seed: SEED, now: NOW });
  const { agent, trial, paused } = mock.fixtures.acme.keys;
  expect(await mock.verify(agent.secret)).toMatchObject({
    principal: { metadata: { team: "research", floor: "007" } },
    credits: { remaining: 9999, resets_at: "2030-02-01T00:00:00Z" },
    rate_limit: { limit: 30 },
  });
  expect((await mock.verify(trial.secret)).credits).toEqual({ remaining: 9, resets_at: null });
  for (const { secret } of [paused, mock.fixtures.frozen.keys.agent])
    expect((await mock.verify(secret)).code).toBe("credential_suspended");
  await ownerOf(mock).keys.update(paused.api_key_id, { suspended: false });
  expect((await mock.verify(paused.secret)).valid).toBe(true);
});

test.for([
  ["credits: 10 }", "credits: 1.5 }", /line 14: .*trial\.credits must be a whole number from 0/],
  ["credits: 10 }", "credits: -1 }", /must be a whole number from 0/],
  ["Monthly", "weekly", /line 11: .*refill must be one of day, month/],
  ["minute: 30", "minute: 301", /line 12: .*requests_per_minute must be at most 300/],
  [
    "[runs:read], credits",
    "[keys:write], credits",
    /line 14: .*credits cannot limit a key that holds keys:write/,
  ],
  ["research", "x".repeat(3000), /line 13: .*metadata has 3012 bytes/],
  ["research", "[a]", /metadata\.team must be text/],
  ["team: research", Array.from({ length: 20 }, (_, at) => `n${at}: x`).join(", "), /20 entries at most/],
])("wrong limit %# is refused", async ([right, wrong, message]) => {
  await expect(createMock({ seed: SEED.replace(right, wrong) })).rejects.toThrow(message);
});

test("a snapshot holds a tree, what it spent and what can be settled; a reset gives all back", async () => {
  const first = await createMock({ seed: SEED, now: NOW });
  const { secret } = first.fixtures.acme.keys.trial;
  const lead = await first.client({ apiKey: secret }).sessions.create({ user_id: "ada", delegable: true });
  const helper = await first.client({ token: lead.token }).sessions.create({ name: "helper", credits: 6 });
  const { charge_id } = (await first.verify(helper.token, { cost: 5 })).principal;
  const saved = first.snapshot();

  const mock = await createMock();
  for (const _ of ["first", "second"]) {
    mock.restore(saved);
    expect(mock.snapshot()).toEqual(saved);
    expect((await mock.verify(helper.token, { cost: 2 })).code).toBe("credits_exhausted");
    expect(await mock.settle(charge_id, 1)).toMatchObject({ returned: 4 });
    expect((await mock.verify(helper.token, { cost: 2 })).credits.remaining).toBe(3);
  }
  mock.clearKeys();
  await expect(mock.settle(charge_id, 1)).rejects.toMatchObject({ code: "not_found" });
  for (const _ of ["first", "second"]) {
    mock.reset();
    expect((await mock.verify(secret, { cost: 10 })).credits.remaining).toBe(0);
  }
});

test("quotas hold for what is made after the seed", async () => {
  const mock = await createMock({ quotas: { enterprise: { datasets: 1 } } });
  expect(await outcome(ownerOf(mock).datasets.create({ name: "One more" }))).toBe("409 quota_exceeded");
});

describe.for(TRANSPORTS)("%s", (transport) => {
  test("a route charges its cost, which may come from the path or the seed", async () => {
    const seed = `${SEED}routes: [{ pattern: GET /v1/report, cost: 3 }]`;
    const { mock, admin } = await reach(transport, { seed });
    mock.route("GET /v1/pages/:count", { cost: ({ params }) => Number(params.count) }, () =>
      Response.json({}),
    );
    const agent = admin.as({ apiKey: mock.fixtures.acme.keys.trial.secret });
    const seen = [];
    for (const path of ["pages/4", "pages/1.5", "report", "pages/4", "pages/3"]) {
      const { status, headers } = await agent.fetch(`/v1/${path}`);
      if (status !== 400) seen.push(`${status} ${headers.get("x-credits-remaining")}`);
    }
    expect(seen).toEqual(["200 6", "200 3", "402 3", "200 0"]);
  });

  test("a route with a resource takes only the tokens that are bound to it", async () => {
    const { mock, admin, send } = await reach(transport);
    const resource = "https://tools.example.com/mcp";
    mock.route("GET /bound", { resource }, () => Response.json({}));
    mock.route("GET /other", {}, () => Response.json({}));
    const { api_key_id: client_id, secret: client_secret } = mock.fixtures.acme.keys.search;
    const body = new URLSearchParams({
      grant_type: "client_credentials",
      client_id,
      client_secret,
      resource,
    });
    const granted = await mock.fetch(`${mock.baseUrl}/v1/oauth/token`, { method: "POST", body });
    const tool = admin.as({ token: (await granted.json()).access_token });
    expect([(await tool.fetch("/bound")).ok, (await tool.fetch("/other")).ok]).toEqual([true, false]);
    expect((await send("GET /bound")).ok).toBe(true);
  });

  test("a fault can run a caller out of credits, suspend it, or fill a quota", async () => {
    const { mock, admin } = await reach(transport);
    mock.faults.add({ status: 402, retryAfter: 3600 });
    mock.faults.add({ status: 402 });
    mock.faults.add({ status: 401, code: "credential_suspended" });
    mock.faults.add({ status: 409, code: "quota_exceeded" });
    expect(await failure(admin.auth.me())).toMatchObject({
      code: "credits_exhausted",
      remaining: 0,
      resetsAt: new Date("2030-01-01T01:00:00Z"),
    });
    expect(await failure(admin.auth.me())).toMatchObject({ code: "credits_exhausted", resetsAt: undefined });
    expect(await outcome(admin.auth.me())).toBe("401 credential_suspended");
    expect(await outcome(admin.auth.me())).toBe("409 quota_exceeded");
  });
});
