// The fixture holds what the first release's server, which has no credits, answered to each question.
import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { createRemoteGuard } from "keyward/guard";
import { expect, test, vi } from "vitest";
import { ORIGIN } from "./hosts.js";

const recorded = JSON.parse(readFileSync(new URL("fixtures/verify-9222ef2.json", import.meta.url), "utf8"));

async function replay(input, init) {
  const { credential: _, ...asked } = await new Request(input, init).json();
  const { status, body } = recorded.find((entry) => isDeepStrictEqual(entry.asked, asked));
  return Response.json(body, { status });
}

function ask(requirement, onError = vi.fn()) {
  const remote = createRemoteGuard({
    baseUrl: ORIGIN,
    apiKey: "verifier",
    fetch: replay,
    retries: 0,
    onError,
  });
  const route = remote.guard(requirement, (_request, principal) => Response.json(principal));
  return route(new Request(ORIGIN, { headers: { "x-api-key": "caller" } }));
}

test("a caller passes, with a whole principal", async () => {
  const principal = await (await ask({ scopes: ["search:query"] })).json();
  expect(principal).toMatchObject({ metadata: {}, chain: [principal.credential_id], charge_id: null });
});

test("a missing scope is challenged", async () => {
  const { status, headers } = await ask({ scopes: ["search:query", "runs:write"] });
  expect([status, headers.get("www-authenticate")]).toEqual([
    403,
    'Bearer error="insufficient_scope", scope="search:query runs:write"',
  ]);
});

test("a request that names no dataset is 400", async () => {
  expect((await ask({ dataset: () => null })).status).toBe(400);
});

test("a cost that it cannot charge fails closed", async () => {
  const onError = vi.fn();
  expect((await ask({ cost: 5 }, onError)).status).toBe(503);
  expect(onError.mock.calls).toMatchObject([
    [{ message: expect.stringContaining("cost is not a known field") }],
  ]);
});
