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
  async "better-auth"() {
    const auth = await (await import("./better-auth.mjs")).openBetterAuth();
    return auth.verify(await auth.makeSecret());
  },
};

const start = performance.now();
if (!(await firstCalls[process.argv[2]]())) throw new Error("Wrong answer: a good key was refused");
console.log(performance.now() - start);
