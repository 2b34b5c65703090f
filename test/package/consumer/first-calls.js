// The built package, from its first call to its first retry.
import assert from "node:assert/strict";
import { createClient } from "keyward";
import { createMock } from "keyward/mock";

const hasLoadedFetch = () => process.moduleLoadList.some((name) => name.includes("undici"));

const mock = await createMock();
const apiKey = mock.fixtures.acme.keys.search.secret;
await mock.client({ apiKey }).auth.me();
assert.equal(hasLoadedFetch(), false);

const onRealTimers = createClient({ baseUrl: mock.baseUrl, fetch: mock.fetch, apiKey, maxRetryWait: 1 });
for (const times of [2, 1]) {
  mock.faults.add({ status: 503, times });
  await onRealTimers.auth.me();
}
assert.deepEqual(
  mock.requests.map(({ status }) => status),
  [200, 503, 503, 200, 503, 200],
);
assert.equal(hasLoadedFetch(), true);
