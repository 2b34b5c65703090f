import { createMock } from "keyward/mock";
import { expect, test } from "vitest";

const TENANTS = `version: 1
tenants:
  acme:
    datasets: { legal: , spare: }
    keys: { agent: { scopes: [search:query, runs:write], datasets: [legal] } }
  globex:
    datasets: { spare: }
    keys: { agent: { scopes: [search:query, runs:write] } }
routes:
`;
const SEED = `${TENANTS}
  - pattern: POST /v1/runs
    scopes: runs:write
    tenant: acme
    idempotent: yes
    status: 201
    body: { id: "007", steps: 3, done: false, next: null }
  - { pattern: "GET /v1/search/{id}", dataset: ":id", body: found }
  - { pattern: GET /v1/spare, tenant: acme, dataset: spare }
  - { pattern: GET /v1/legal, dataset: legal }
  - { pattern: DELETE /v1/runs/:id, optional: true, status: 204 }
`;

async function call(mock, tenant, route, headers) {
  const [method, path] = route.split(" ");
  const answer = await mock
    .client({ apiKey: mock.fixtures[tenant].keys.agent.secret })
    .fetch(path, { method, headers });
  return answer.ok ? [answer.status, await answer.text()] : (await answer.json()).code;
}

async function expectRoutes(mock) {
  const { legal, spare } = mock.fixtures.acme.datasets;
  expect(await call(mock, "acme", "POST /v1/runs")).toEqual([
    201,
    '{"id":"007","steps":3,"done":false,"next":null}',
  ]);
  expect(await call(mock, "globex", "POST /v1/runs")).toBe("invalid_credential");
  expect(await call(mock, "acme", `GET /v1/search/${legal.dataset_id}`)).toEqual([200, "found"]);
  expect(await call(mock, "acme", `GET /v1/search/${spare.dataset_id}`)).toBe("dataset_denied");
  expect(await call(mock, "acme", "GET /v1/spare")).toBe("dataset_denied");
  expect(await call(mock, "acme", "GET /v1/legal")).toEqual([200, "{}"]);
  expect(await call(mock, "acme", "DELETE /v1/runs/7")).toEqual([204, ""]);
}

test("a seed's routes are guarded, and give their answers", async () => {
  await expectRoutes(await createMock({ seed: SEED }));
});

test("they follow the ids of a restored snapshot, and outlast a reset", async () => {
  const mock = await createMock({ seed: SEED });
  mock.restore((await createMock({ seed: SEED })).snapshot());
  await expectRoutes(mock);
  mock.reset();
  await expectRoutes(mock);
});

test("faults can name them", async () => {
  const mock = await createMock({ seed: SEED });
  mock.faults.add({ operation: "POST /v1/runs", status: 409 });
  expect(await call(mock, "acme", "POST /v1/runs")).toBe("conflict");
});

test.for([
  ["{ pattern: /v1/runs }", /line 10: routes\[0\] cannot be added\. A route is a method and a path/],
  ["{ pattern: GET /v1/me }", /Keyward's own getMe/],
  ["{ scopes: [runs:read] }", /routes\[0\]\.pattern is required/],
  ["{ pattern: GET /a, scopes: [runs:red] }", /did you mean "runs:read"/],
  ["{ pattern: GET /a, tenant: }", /tenant must be text/],
  ["{ pattern: GET /a, tenant: initech }", /not one of the seed's tenants/],
  ["{ pattern: GET /a, dataset: spare }", /more than one dataset/],
  ["{ pattern: GET /a, tenant: globex, dataset: legal }", /not one of the tenant's datasets/],
  ['{ pattern: GET /a/:id, dataset: ":name" }', /not one of the pattern's names/],
  ["{ pattern: GET /a, status: 204, body: x }", /body cannot go with the status 204/],
  ["{ pattern: GET /a, status: 99 }", /from 200 to 599/],
  ["{ pattern: GET /a }\n  - { pattern: get /a }", /line 11: routes\[1\]\.pattern is the same as an earlier/],
])("the route %s is refused", async ([route, message]) => {
  await expect(createMock({ seed: `${TENANTS}  - ${route}` })).rejects.toThrow(message);
});
