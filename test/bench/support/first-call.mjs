// Prints the milliseconds from before the first import to the answer to the first authenticated call.
const firstCalls = {
  async keyward() {
    const mock = await (await import("../../../dist/mock.js")).createMock();
    const { secret, api_key_id } = mock.fixtures.acme.keys.search;
    return (await mock.client({ apiKey: secret }).auth.me()).credential_id === api_key_id;
  },
  async "keyward-verify"() {
    const mock = await (await import("../../../dist/mock.js")).createMock();
    return (await mock.verify(mock.fixtures.acme.keys.search.secret, { scopes: ["search:query"] })).valid;
  },
  async "keyward-msw"() {
    const { setupServer } = await import("msw/node");
    const { createClient } = await import("../../../dist/index.js");
    const { handlers } = await import("../../../dist/msw.js");
    const mock = await (await import("../../../dist/mock.js")).createMock();
    setupServer(...handlers(mock)).listen({ onUnhandledRequest: "error" });
    const { secret, api_key_id } = mock.fixtures.acme.keys.search;
    return (
      (await createClient({ baseUrl: mock.baseUrl, apiKey: secret }).auth.me()).credential_id === api_key_id
    );
  },
  async msw() {
    const { setupServer } = await import("msw/node");
    const { http } = await import("msw");
    const url = "http://localhost:8080/v1/me";
    setupServer(http.get(url, () => Response.json({ ok: true }))).listen({ onUnhandledRequest: "error" });
    return (await (await fetch(url)).json()).ok;
  },
  async "better-auth"() {
    const auth = await (await import("./better-auth.mjs")).openBetterAuth();
    return auth.verify(await auth.makeSecret());
  },
};

const start = performance.now();
if (!(await firstCalls[process.argv[2]]())) throw new Error("Wrong answer: a good key was refused");
console.log(performance.now() - start);
