// What must work in every runner. It uses no runner's API and no Node module, so that a page can run it too.
import { AuthenticationError, createClient } from "keyward";
import { createMock } from "keyward/mock";

export function same(actual, expected) {
  const [got, wanted] = [actual, expected].map((value) => JSON.stringify(value));
  if (got !== wanted) throw new Error(`Expected ${wanted}, but got ${got}.`);
}

export function failure(promise) {
  return promise.then(
    () => Promise.reject(new Error("Expected a failure, but the call succeeded.")),
    (error) => error,
  );
}

const statuses = (mock) => mock.requests.map(({ status }) => status);

/** Each gets a new mock, the owner's client, and `send`, a `fetch` that reaches the mock. */
const scenarios = {
  async "a key works until it is revoked"({ admin }) {
    const key = await admin.keys.create({ name: "agent", scopes: ["datasets:read"] });
    const agent = admin.as({ apiKey: key.secret });
    same((await agent.datasets.list().all()).length, 3);
    await admin.keys.revoke(key.api_key_id);
    const error = await failure(agent.auth.me());
    same([error instanceof AuthenticationError, error.code], [true, "credential_revoked"]);
  },

  async "a session expires when the clock moves"({ mock, admin }) {
    const agent = admin.as({ apiKey: mock.fixtures.acme.keys.search.secret });
    const { token } = await agent.sessions.create({ user_id: "customer" });
    same((await admin.as({ token }).auth.me()).end_user_id, "customer");
    mock.clock.advance("15m");
    same((await failure(admin.as({ token }).auth.me())).code, "credential_expired");
  },

  async "a 429 with a body, then a 200"({ mock, admin }) {
    mock.faults.add({ operation: "getMe", status: 429, retryAfter: 60 });
    same((await admin.auth.me()).role, "owner");
    same(statuses(mock), [429, 200]);
  },

  async "a lost answer makes one key, whose secret works"({ mock, admin }) {
    mock.faults.add({ operation: "createApiKey", drop: "response" });
    const key = await admin.keys.create({ name: "once", scopes: ["datasets:read"] });
    same(
      mock.requests.map(({ dropped }) => dropped),
      ["response", null],
    );
    same((await admin.keys.list().all()).filter(({ name }) => name === "once").length, 1);
    same((await admin.as({ apiKey: key.secret }).auth.me()).credential_id, key.api_key_id);
  },

  async "a call with an abort signal works, and aborting rejects it"({ mock, admin }) {
    const controller = new AbortController();
    const { signal } = controller;
    same((await admin.auth.me({ signal })).role, "owner");

    const reason = new Error("Stopped.");
    mock.route("GET /v1/slow", {}, () => {
      controller.abort(reason);
      return Response.json({});
    });
    same((await failure(admin.fetch("/v1/slow", { signal }))) === reason, true);
  },

  async "a signed-in client refreshes its JWT, until it logs out"({ mock, admin }) {
    const { email, password } = mock.fixtures.acme.users.alice;
    const alice = await admin.as({}).auth.signIn({ email, password });
    for (const _ of ["first", "second"]) {
      mock.clock.advance("16m");
      same((await alice.auth.me()).email, email);
    }
    same(mock.requests.filter(({ path }) => path === "/v1/auth/refresh").length, 2);
    await alice.auth.logout();
    same((await failure(alice.auth.me())).status, 401);
  },

  async "a refresh with no cookie is refused after another client signs in"({ mock, admin, send }) {
    await admin.as({}).auth.signIn({ email: "owner@example.com", password: "pass" });
    // A page has one cookie store, so there it takes this to go without.
    const credentials = typeof ServiceWorker === "function" ? "omit" : "include";
    same((await send(`${mock.baseUrl}/v1/auth/refresh`, { method: "POST", credentials })).status, 401);
  },

  async "a route of the user's own is guarded"({ mock, admin }) {
    mock.route(
      "POST /v1/search",
      { scopes: ["search:query"] },
      async (request) => new Response(await request.text()),
    );
    const { search, ingest } = mock.fixtures.acme.keys;
    const call = ({ secret }) =>
      admin.as({ apiKey: secret }).fetch("/v1/search", { method: "POST", body: "lease" });
    same(await (await call(search)).text(), "lease");
    same((await call(ingest)).status, 403);
  },

  async "a YAML seed gives the same secrets everywhere, and a snapshot carries them"({ mock, admin }) {
    const text = "version: 1\ntenants: { lab: { keys: { reader: { scopes: [datasets:read] } } } }";
    const other = await createMock({
      seed: new TextEncoder().encode(text),
      now: "2030-01-01",
      randomSeed: 1,
    });
    const { secret } = other.fixtures.lab.keys.reader;
    same(secret, "ipto_22ac4c2a_b7c29b572547e54a57b34021f211b99743e37a138fa94141");
    mock.restore(JSON.stringify(other.snapshot()));
    same((await admin.as({ apiKey: secret }).auth.me()).tenant_name, "lab");
  },
};

/** Every scenario, in process and through MSW. `intercept` puts a mock behind MSW, and returns how to stop. */
export function testsThrough(intercept) {
  return Object.entries(scenarios).flatMap(([name, scenario]) => [
    [
      `in process: ${name}`,
      async () => {
        const mock = await createMock();
        await scenario({
          mock,
          admin: mock.client({ token: mock.fixtures.acme.users.owner.token }),
          send: mock.fetch,
        });
      },
    ],
    [
      `through MSW: ${name}`,
      async () => {
        const mock = await createMock();
        const { baseUrl, clock, fixtures } = mock;
        // Made before MSW listens, as a client at the top of a module is.
        const admin = createClient({
          baseUrl,
          clock,
          token: fixtures.acme.users.owner.token,
          dangerouslyAllowBrowser: true,
        });
        const stop = await intercept(mock);
        try {
          await scenario({ mock, admin, send: (...args) => fetch(...args) });
        } finally {
          await stop();
        }
      },
    ],
  ]);
}
