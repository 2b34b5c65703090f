import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { createClient } from "keyward";
import { drill } from "keyward/drill";
import { expect, test } from "vitest";
import { agentWith, job, plainClient, sessionOf, setup } from "./support.js";

const ANY_REQUEST = ["lost_request", "lost_answer", "unavailable", "rate_limited"];
const WITH_KEY = [...ANY_REQUEST, "rotated", "revoked", "forbidden", "exhausted"];
const ALL = [...WITH_KEY, "expired"];
const SCOPES = ["datasets:read", "datasets:write", "objects:write"];

const clientOf = ({ baseUrl, secret, clock }) => createClient({ baseUrl, apiKey: secret, clock });
const range = (length) => Array.from({ length }, (_, at) => at);

async function sdkJob(client, name) {
  const { dataset_id } = await client.datasets.create({ name });
  const init = { method: "POST", body: dataset_id, idempotencyKey: randomUUID() };
  const response = await client.fetch("/v1/runs", init);
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  await client.datasets.update(dataset_id, { name: `${name}, done` });
  await client.datasets.delete(dataset_id);
}

// `meets` are the faults that must really have taken effect, so that no agent passes untested.
const AGENTS = {
  "on the SDK": { run: (context) => sdkJob(clientOf(context), "A"), meets: WITH_KEY },
  "on the SDK, with pairs of faults": {
    run: (context) => clientOf(context).datasets.create({ name: "A" }),
    depth: 2,
    meets: WITH_KEY.filter((fault) => fault !== "exhausted"),
  },
  "on the SDK, with parallel calls": {
    run(context) {
      const client = clientOf(context);
      return Promise.all(["A", "B"].map((name) => sdkJob(client, name)));
    },
    meets: WITH_KEY,
  },
  "with a delegate, and pairs of faults": {
    async run(context) {
      const delegate = await clientOf(context).sessions.delegate({ user_id: "u", scopes: SCOPES });
      await delegate.datasets.create({ name: "A" });
    },
    depth: 2,
    meets: ALL.filter((fault) => fault !== "exhausted"),
  },
  "with nested delegates side by side": {
    async run(context) {
      const lead = await clientOf(context).sessions.delegate({
        user_id: "u",
        scopes: SCOPES,
        delegable: true,
        credits: 50,
      });
      const work = async (name) =>
        sdkJob(await lead.sessions.delegate({ name, scopes: SCOPES, credits: 5 }), name);
      await Promise.all([work("A"), work("B")]);
    },
    meets: ALL,
  },
  "that makes and revokes keys": {
    mockOptions: { seed: { tenants: { lab: { tier: "pro", keys: { admin: { scopes: ["admin:*"] } } } } } },
    async run(context) {
      const admin = clientOf(context);
      const key = await admin.keys.create({ name: "worker", scopes: ["datasets:read"] });
      await admin.as({ apiKey: key.secret }).datasets.list().all();
      await admin.robots.create({ display_name: "R", role: "viewer" });
      await admin.keys.revoke(key.api_key_id);
    },
    meets: WITH_KEY.filter((fault) => fault !== "exhausted"),
  },
  "with a robot's token": {
    credential: ({ acme }) => acme.robots.member.token,
    run: ({ baseUrl, secret, clock }) => sdkJob(createClient({ baseUrl, token: secret, clock }), "A"),
    meets: [...ANY_REQUEST, "revoked"],
  },
  "that signs in with a password": {
    credential: ({ acme }) => acme.users.alice.password,
    async run({ baseUrl, secret, clock }) {
      const signIn = () =>
        createClient({ baseUrl, clock }).auth.signIn({ email: "alice@example.com", password: secret() });
      const client = await signIn().catch(signIn);
      await sdkJob(client, "A");
      await client.auth.logout();
    },
    meets: [...ANY_REQUEST, "expired"],
  },
  "on plain fetch": { run: agentWith(), meets: WITH_KEY },
  "on plain fetch, with a session": {
    run: agentWith((context) => ({ credential: sessionOf(context) })),
    meets: ALL,
  },
  "that makes the same call many times at once": {
    run: (context) => Promise.allSettled(range(14).map(() => plainClient(context)("POST", "/v1/runs", {}))),
    faults: ["rate_limited", "revoked"],
    meets: ["rate_limited", "revoked"],
  },
  "whose every call mints a token after a 401": {
    run(context) {
      const call = plainClient(context, { credential: sessionOf(context) });
      return Promise.allSettled(range(13).map((at) => call("POST", "/v1/runs", { at })));
    },
    faults: ["expired", "revoked"],
    meets: ["expired", "revoked"],
  },
  "that goes on to its other items after a refusal": {
    async run(context) {
      const call = plainClient(context);
      for (const _ of range(13)) await call("POST", "/v1/runs", { id: randomUUID() }).catch(() => {});
    },
    faults: ["forbidden"],
    meets: ["forbidden"],
  },
  "that repeats a refused request exactly ten times": {
    run: (context) => plainClient(context, { attempts: 11, isFinal: () => false })("GET", "/v1/datasets"),
    faults: ["revoked", "forbidden"],
    meets: ["revoked", "forbidden"],
  },
  "that returns quietly once it is out of credits": {
    run: (context) => job(plainClient(context, { fail: () => "stopped" })),
    check: ({ mock }) => expect(mock.requests.at(-1).status).toBe(201),
    meets: WITH_KEY,
  },
  "that repeats a search and a PUT with no idempotency key": {
    setup(mock) {
      setup(mock);
      mock.route("PUT /v1/objects/:id", { scopes: ["objects:write"] }, () => Response.json({}));
    },
    async run(context) {
      const call = plainClient(context, { keyFor: () => undefined });
      await call("PUT", "/v1/objects/a", await call("POST", "/v1/search", { query: "lease" }));
    },
    meets: WITH_KEY,
  },
  "that reports each retry to its host": {
    run(context) {
      const note = (text) => plainClient(context)("POST", "/v1/runs", { text });
      const wait = () => context.clock.sleep(1000).then(() => note("retrying"));
      return note("starting").then(() => plainClient(context, { wait })("GET", "/v1/datasets"));
    },
    meets: WITH_KEY,
  },
  "that drops a harmless write": {
    run: (context) => plainClient(context, { attempts: 1, fail() {} })("POST", "/v1/runs", {}),
    harmless: ["POST /v1/runs"],
    meets: WITH_KEY,
  },
  "that waits on a real timer while the mock's clock is frozen": {
    mockOptions: { now: "2030-01-01" },
    run: (context) => plainClient(context, { attempts: 2, wait: () => sleep(1000) })("GET", "/v1/me"),
    faults: ["rate_limited"],
    meets: ["rate_limited"],
  },
  "whose retry would be one too many for its tier": {
    mockOptions: { tiers: { enterprise: 3 } },
    run: agentWith(({ clock }) => ({ attempts: 2, wait: () => clock.sleep(1000) })),
    meets: WITH_KEY,
  },
  "that gets its tokens by OAuth": {
    run: agentWith(({ baseUrl, secret, clock, fixtures }) => {
      async function obtain(attempts) {
        const id = fixtures.acme.keys.ingest.api_key_id;
        const response = await fetch(`${baseUrl}/v1/oauth/token`, {
          method: "POST",
          headers: { authorization: `Basic ${btoa(`${id}:${secret()}`)}` },
          body: new URLSearchParams({ grant_type: "client_credentials" }),
        }).catch(() => {});
        if (response?.ok) return (await response.json()).access_token;
        if (attempts === 1) throw new Error("No token");
        return clock.sleep(1000).then(() => obtain(attempts - 1));
      }
      let token;
      return {
        credential(isFresh) {
          if (isFresh || !token) token = obtain(3);
          return token;
        },
      };
    }),
    meets: ALL,
  },
  "under a base path, with rate limits off": {
    mockOptions: { baseUrl: "https://api.example.com/auth", rateLimits: false },
    run: agentWith(),
    meets: WITH_KEY,
  },
};

test.for(Object.entries(AGENTS))(
  "no finding for an agent %s",
  { timeout: 180_000 },
  async ([, { meets, ...options }]) => {
    const report = await drill({ setup, ...options });
    expect(report.findings, String(report)).toEqual([]);
    expect(report).toMatchObject({ ok: true, untried: 0 });

    const passed = report.cases.filter(({ replay, outcome }) => outcome === "passed" && replay !== "clean");
    expect(new Set(passed.map(({ replay }) => replay.split("@")[0]))).toEqual(new Set(meets));
  },
);
