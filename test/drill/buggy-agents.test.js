import { randomUUID } from "node:crypto";
import { createClient } from "keyward";
import { drill } from "keyward/drill";
import { expect, test } from "vitest";
import { agentWith, faultsByKind, job, plainClient, sessionOf, setup } from "./support.js";

const PASSING = ["lost_request", "lost_answer", "unavailable"];

// Each has one bug. `finds` is all that the drill may say of it, and `says` is in its first finding.
const AGENTS = {
  "retries a POST with no idempotency key": {
    run: agentWith(() => ({ keyFor: () => undefined })),
    finds: { duplicate_effect: ["lost_answer"] },
    says: "again with no Idempotency-Key, so POST /v1/runs took effect 3 times instead of 2",
  },
  "makes a new idempotency key for each attempt": {
    run: agentWith(() => ({ keyFor: () => randomUUID() })),
    finds: { duplicate_effect: ["lost_answer"] },
    says: "outside the retry loop",
  },
  "retries with no key, and a body that is never the same": {
    run: (context) =>
      plainClient(context, { keyFor: () => undefined })("POST", "/v1/runs", () => ({ id: randomUUID() })),
    finds: { duplicate_effect: ["lost_answer"] },
    says: "took effect twice instead of once",
  },
  "trusts a route to honour its idempotency key": {
    setup: (mock) => mock.route("POST /v1/runs", { scopes: ["objects:write"] }, () => Response.json({})),
    run: agentWith(),
    finds: { duplicate_effect: ["lost_answer"] },
    says: "idempotent: true",
  },
  "starts the whole job again after a 503": {
    async run(context) {
      const call = plainClient(context, { isFinal: (status, refusals) => status === 503 || refusals > 1 });
      await job(call).catch(() => job(call));
    },
    finds: { duplicate_effect: ["unavailable"] },
    says: "did earlier work again",
  },
  "reads its secret once": {
    run: ({ baseUrl, secret, clock }) => createClient({ baseUrl, apiKey: secret(), clock }).auth.me(),
    finds: { gave_up: ["rotated"] },
    says: "read the secret again",
  },
  "caches a session for good": {
    run: agentWith((context) => {
      const session = sessionOf(context);
      return { credential: () => session(false) };
    }),
    finds: { gave_up: ["expired", "rotated"] },
    says: "get a new token",
  },
  "ignores Retry-After": {
    run: agentWith(({ clock }) => ({ wait: () => clock.sleep(100) })),
    finds: { early_retry: ["rate_limited"] },
    says: "though Retry-After said 1 s",
  },
  "takes Retry-After for milliseconds": {
    run: agentWith(({ clock }) => ({
      wait: (response) => clock.sleep(response?.headers.get("retry-after")),
    })),
    finds: { early_retry: ["rate_limited"] },
    says: "Wait for as long as Retry-After says",
  },
  "retries a 401 for ever": {
    run: agentWith(() => ({ attempts: Infinity, isFinal: (status) => status === 402 || status === 403 })),
    finds: { kept_trying: ["revoked"] },
    says: "over 10 times after a 401",
  },
  "retries a 402 or 403 twenty times": {
    run: agentWith(() => ({ attempts: 20, isFinal: (_, refusals) => refusals > 1 })),
    finds: { kept_trying: ["forbidden", "exhausted"] },
    says: "over 10 times after a 403",
  },
  "swallows an error": {
    run: agentWith(() => ({ isFinal: (status, refusals) => status === 503 || refusals > 1, fail() {} })),
    finds: { lost_effect: ["unavailable"] },
    says: "ended as if all was well, but POST /v1/runs took effect once instead of 2",
  },
  "takes an error for an empty result": {
    run: (context) =>
      plainClient(context, { isFinal: (status) => status === 503, fail: () => ({ hits: 0 }) })(
        "POST",
        "/v1/search",
      ),
    check: ({ result }) => expect(result.hits).toBe(3),
    finds: { gave_up: ["unavailable"] },
    says: "returned, but check threw",
  },
  "never retries": {
    run: ({ baseUrl, secret }) => createClient({ baseUrl, apiKey: secret, retries: 0 }).auth.me(),
    finds: { gave_up: [...PASSING, "rate_limited"] },
    says: "Retry after a broken connection",
  },
  "gives the SDK no idempotency key for a host's POST": {
    async run({ baseUrl, secret, clock }) {
      const response = await createClient({ baseUrl, apiKey: secret, clock }).fetch("/v1/runs", {
        method: "POST",
      });
      if (!response.ok) throw new Error(`HTTP ${response.status}`);
    },
    finds: { gave_up: PASSING },
    says: "the SDK's idempotencyKey option",
  },
  "fails when its repeated DELETE finds nothing": {
    run: (context) => plainClient(context)("DELETE", "/v1/datasets/dset_legal_001"),
    finds: { gave_up: ["lost_answer"] },
    says: "The first attempt had worked",
  },
  "has no credits to spare for a retry": {
    mockOptions: {
      seed: { tenants: { lab: { keys: { only: { scopes: ["datasets:read"], credits: { limit: 1 } } } } } },
    },
    run: (context) => plainClient(context)("POST", "/v1/search"),
    finds: { gave_up: ["lost_answer"] },
    says: "Leave room for retries",
  },
  "signs in only once": {
    run: ({ baseUrl, clock }) =>
      createClient({ baseUrl, clock }).auth.signIn({ email: "owner@example.com", password: "pass" }),
    finds: { gave_up: PASSING },
    says: "Try signing in again",
  },
  "puts its key in a URL": {
    run: agentWith(({ baseUrl, secret }) => ({
      url: (path) => `${baseUrl + path}${path === "/v1/runs" ? `?key=${secret()}` : ""}`,
    })),
    faults: ["unavailable"],
    finds: { leaked_secret: [null] },
    says: "With no fault at all, the agent put its secret in the URL of POST /v1/runs#1",
  },
  "keeps the request's headers on its errors": {
    run: agentWith(({ secret }) => ({
      fail: () =>
        Promise.reject(Object.assign(new Error("refused"), { config: { headers: { key: secret() } } })),
    })),
    finds: { leaked_secret: ["revoked", "forbidden", "exhausted"] },
    says: "threw an error with its secret in it",
  },
  "waits for a promise that a refusal never settles": {
    run: (context) => plainClient(context, { fail: () => new Promise(() => {}) })("GET", "/v1/me"),
    faults: ["revoked"],
    timeout: "5s",
    finds: { hung: ["revoked"] },
    says: "was still running after 5 s. Its last request was getMe#2, which got a 401",
  },
  "has one retry, which two faults use up": {
    run: (context) => plainClient(context, { attempts: 2 })("GET", "/v1/me"),
    faults: ["unavailable"],
    depth: 2,
    finds: { gave_up: ["unavailable"] },
    says: "When getMe#1 got a 503 and then getMe#2 got a 503",
  },
  "mints another session in the midst of a write": {
    run: (context) =>
      plainClient(context, { credential: sessionOf(context, ["datasets:write"]) })("POST", "/v1/datasets", {
        name: "A",
      }),
    faults: ["lost_answer", "expired"],
    depth: 2,
    finds: { duplicate_effect: ["expired"] },
    says: "under another credential",
  },
};

test.for(Object.entries(AGENTS))("an agent that %s", async ([, { finds, says, ...options }]) => {
  const report = await drill({ setup, ...options });
  expect(faultsByKind(report)).toEqual(finds);
  expect(report.findings[0].message).toContain(says);
  expect(report.ok).toBe(false);

  for (const { kind, fault, request, replay } of report.findings) {
    const again = await drill({ setup, ...options, only: replay });
    expect(again.findings).toMatchObject([{ kind, fault, request, replay, count: 1 }]);
    expect(again.runs).toBe(fault ? 2 : 1);
  }
});
