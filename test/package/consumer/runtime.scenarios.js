// What must work on every runtime: the mock's scenarios, and the guards of `keyward/guard`.
import { Hono } from "hono";
import { createRemoteGuard, honoGuard, honoMount } from "keyward/guard";
import { createMock } from "keyward/mock";
import { same, testsThrough } from "./scenarios.js";

async function remoteAndKey(input) {
  const mock = await createMock();
  const admin = mock.client({ token: mock.fixtures.acme.users.owner.token });
  const verifier = await admin.keys.create({ name: "verifier", scopes: ["keys:verify"] });
  const key = await admin.keys.create({ name: "agent", scopes: ["search:query"], ...input });
  const remote = createRemoteGuard({ baseUrl: mock.baseUrl, fetch: mock.fetch, apiKey: verifier.secret });
  return { mock, remote, headers: { "x-api-key": key.secret } };
}

const guardScenarios = {
  async "a remote guard admits, refuses, and lets both the cost and the handler read the body"() {
    const { remote, headers } = await remoteAndKey({ credits: { limit: 7 } });
    const cost = async (request) => (await request.text()).length;
    const route = remote.guard(
      { scopes: ["search:query"], cost },
      async (request) => new Response(await request.text()),
    );
    const post = (init) =>
      route(new Request("http://localhost/", { method: "POST", body: "lease", ...init }));
    const admitted = await post({ headers });
    same([await admitted.text(), admitted.headers.get("x-credits-remaining")], ["lease", "2"]);
    same([(await post({ headers })).status, (await post()).status], [402, 401]);
  },

  async "a remote guard asks again after a lost answer, and charges once"() {
    const { mock, remote, headers } = await remoteAndKey({ credits: { limit: 7 } });
    mock.faults.add({ operation: "verifyCredential", drop: "response" });
    const response = await remote.guard(
      {},
      () => new Response(),
    )(new Request("http://localhost/", { headers }));
    same([response.status, response.headers.get("x-credits-remaining")], [200, "6"]);
  },

  async "Hono mounts the mock and guards a route, and keeps its own headers"() {
    const { mock, remote, headers } = await remoteAndKey();
    const app = new Hono()
      .use((c, next) => {
        c.header("x-host", "kept");
        return next();
      })
      .use("/auth/*", honoMount(mock))
      .get("/runs", honoGuard(remote, { scopes: ["runs:read"] }), (c) => c.text("runs"));
    for (const [path, status] of [
      ["/auth/v1/me", 200],
      ["/runs", 403],
    ]) {
      const response = await app.request(path, { headers });
      same([response.status, response.headers.get("x-host")], [status, "kept"]);
    }
  },
};

export const portableTests = [
  ...testsThrough().filter(([name]) => name.startsWith("in process")),
  ...Object.entries(guardScenarios),
];

/** `"ok"` or the failure, by name. */
export async function resultsOf(tests) {
  const results = {};
  for (const [name, body] of tests) {
    results[name] = await body().then(
      () => "ok",
      (error) => `${error.message}\n${error.stack}`,
    );
  }
  return results;
}
