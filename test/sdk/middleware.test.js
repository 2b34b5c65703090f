import { describe, expect, test } from "vitest";
import { failure } from "../support/world.js";
import { KEY, lost, scripted } from "./support.js";

const never = () => new Promise(() => {});
const REPLACEMENTS = {
  "a clone": (request) => request.clone(),
  "a copy": (request) => new Request(request),
  "one for another URL": (request) => new Request(`${request.url}?v=2`, request),
};

function apiWith(onRequest, answers) {
  const { client, sent } = scripted(answers);
  const api = client.api();
  api.use({ onRequest: ({ request }) => onRequest(request) });
  return { api, sent };
}

describe.each(Object.entries(REPLACEMENTS))("middleware that returns %s", (_, replace) => {
  test("has it sent, with the call's own options", async () => {
    const { api, sent } = apiWith(replace, [lost, lost, lost, () => Response.json({ id: 1 })]);
    const options = { idempotencyKey: "k", retries: 3, credentials: "include", next: { tags: [] } };
    expect((await api.request("post", "/v1/runs", { body: { n: 1 }, ...options })).data).toEqual({ id: 1 });
    expect(sent[3]).toMatchObject({
      url: replace(new Request("https://auth.example.com/v1/runs")).url,
      headers: { "idempotency-key": "k", "x-api-key": KEY, "content-type": "application/json" },
      credentials: "include",
      next: { tags: [] },
    });
    expect(await new Response(sent[3].body).json()).toEqual({ n: 1 });
  });

  test("leaves the call's signal and timeout in force", async () => {
    const { api } = apiWith(replace, [never]);
    const controller = new AbortController();
    const aborted = failure(api.GET("/v1/runs", { signal: controller.signal }));
    expect((await failure(api.GET("/v1/runs", { timeout: 5 }))).code).toBe("timeout");
    controller.abort("enough");
    expect(await aborted).toBe("enough");
  });
});

test("middleware may add a signal, answer by itself, or throw its own error", async () => {
  const signal = AbortSignal.abort("enough");
  const own = new TypeError("of the middleware");
  expect(await failure(apiWith((request) => new Request(request, { signal }), [never]).api.GET("/a"))).toBe(
    "enough",
  );
  expect((await apiWith(() => Response.json("cached"), [never]).api.GET("/a")).data).toBe("cached");
  expect(await failure(apiWith(() => Promise.reject(own), [never]).api.GET("/a"))).toBe(own);
});

test("middleware cannot lead the credential to another origin", async () => {
  const { api, sent } = apiWith((request) => new Request("https://other.example.com", request), [never]);
  expect([(await failure(api.GET("/a"))).code, sent]).toEqual(["configuration", []]);
});
