import { expect, onTestFinished, test } from "vitest";
import { mockService } from "../../mock-server/command/serve/mock-mode.ts";
import { serve } from "../../mock-server/server/listen.ts";
import { outcome } from "../support/world.js";
import { controlAt, start } from "./command.js";

const ROUTES = [
  "POST reset",
  "GET clock",
  "POST faults",
  "GET requests",
  "GET fixtures",
  "GET snapshot",
  "POST tier",
];

test("the clock can be set, frozen and advanced, and a reset undoes it", async () => {
  const { owner, control } = await start();
  expect((await control("POST clock", { set: "2090-01-01", freeze: true })).body).toEqual({
    now: "2090-01-01T00:00:00Z",
  });
  expect((await control("POST clock", { advance: "15m", set: null })).body).toEqual({
    now: "2090-01-01T00:15:00Z",
  });
  expect(await outcome(owner.auth.me())).toMatch(/^401/);
  expect((await control("POST reset")).status).toBe(204);
  expect(await outcome(owner.auth.me())).toBe("ok");
});

test("faults strike the API and never the control routes, which stay out of the journal", async () => {
  const { owner, control } = await start();
  const fault = { status: 503, times: "always" };
  expect((await control("POST faults", { ...fault, method: null, delay: null })).body).toEqual([fault]);
  expect(await outcome(owner.auth.me())).toBe("503 unavailable");
  expect((await control("GET faults")).body).toEqual([fault]);
  await control("DELETE faults");
  expect(await outcome(owner.auth.me())).toBe("ok");
  expect((await control("GET requests")).body).toMatchObject([
    { path: "/v1/me", status: 503 },
    { status: 200 },
  ]);
});

test("a wrong number of times is answered with what JSON can say", async () => {
  const { control } = await start();
  const { status, body } = await control("POST faults", { status: 503, times: "Infinity" });
  expect([status, body.message]).toEqual([400, expect.stringContaining('"always"')]);
});

test("a snapshot moves to another server, fixtures and all", async () => {
  const [first, second] = await Promise.all([start(), start()]);
  expect((await second.control("PUT snapshot", (await first.control("GET snapshot")).body)).status).toBe(204);
  expect((await second.control("GET fixtures")).body).toEqual(first.fixtures);
  expect(await outcome(second.owner.as({ apiKey: first.fixtures.acme.keys.search.secret }).auth.me())).toBe(
    "ok",
  );
});

test("a tenant's tier can be set", async () => {
  const { owner, fixtures, control } = await start();
  expect(
    (await control("POST tier", { tenant_id: fixtures.acme.tenant_id, tier: "basic" })).body,
  ).toMatchObject({ tier: "basic" });
  expect((await owner.auth.me()).tier).toBe("basic");
});

test("bad input is refused with its cause, and changes nothing", async () => {
  const { fixtures, control } = await start();
  const { tenant_id } = fixtures.acme;
  const before = (await control("GET snapshot")).body;
  for (const [route, body, status, message] of [
    ["POST clock", "{", 400, /JSON object/],
    ["POST clock", [], 400, /JSON object/],
    ["POST clock", "null", 400, /JSON object/],
    ["POST clock", {}, 400, /advance, set or freeze/],
    ["POST clock", { advance: "15", freeze: true }, 400, /unit/],
    ["POST clock", { set: { getTime: 1 } }, 400, /not a time/],
    ["POST clock", { advance: 1, set: 1 }, 400, /not both/],
    ["POST clock", { advnce: 1 }, 400, /advance/],
    ["POST faults", { operation: "getme", status: 500 }, 400, /getMe/],
    ["POST faults", { operation: { toString: 1 }, status: 500 }, 400, /operation/],
    ["POST faults", { code: { toString: 1 }, status: 500 }, 400, /code/],
    ["POST faults", { method: ["GET"], status: 500 }, 400, /method must be a string/],
    ["POST faults", { path: "/v1/:id{[}", status: 500 }, 400, /path/],
    ["POST tier", { tenant_id, tier: "gold" }, 400, /enterprise/],
    ["POST tier", { tenant_id: "tnt_none", tier: "pro" }, 404, /tenant/],
    ["PUT snapshot", { version: 1 }, 400, /signing_key is required/],
    ["GET reset", undefined, 405, /only POST/],
    ["GET ", undefined, 404, /reset, clock, faults/],
  ]) {
    expect
      .soft((await control(route, body)).body, `${route} ${JSON.stringify(body)}`)
      .toMatchObject({ status, message: expect.stringMatching(message) });
  }
  expect([(await control("GET snapshot")).body, (await control("GET faults")).body]).toEqual([before, []]);
});

test("control is closed to other origins and foreign Host headers", async () => {
  const { url, control } = await start([], { KEYWARD_CONTROL_TOKEN: "" });
  for (const headers of [
    { origin: "https://other.example" },
    { origin: "http://localhost:3000" },
    { origin: "null" },
    { "sec-fetch-site": "cross-site" },
    { "sec-fetch-site": "same-site" },
    { host: "other.example" },
    { host: "other.example", origin: "http://other.example", "sec-fetch-site": "same-origin" },
    { host: "127.0.0.1.other.example" },
  ]) {
    for (const route of [...ROUTES, "OPTIONS reset"]) {
      const answer = await control(route, undefined, headers);
      expect([answer.status, answer.headers["access-control-allow-origin"]]).toEqual([403, undefined]);
    }
  }
  for (const headers of [{ origin: url, "sec-fetch-site": "same-origin" }, { host: "localhost:8080" }]) {
    expect((await control("GET clock", undefined, headers)).status).toBe(200);
  }
});

test("a control token is then needed everywhere, allows any Host, and is never printed", async () => {
  const { fixtures, owner, control, stop } = await start([], { KEYWARD_CONTROL_TOKEN: "open-sesame\n" });
  const bearer = (token) => ({ authorization: `Bearer ${token}` });
  for (const route of ROUTES) {
    expect((await control(route)).body.code).toBe("missing_credential");
    expect((await control(route, undefined, bearer(fixtures.acme.users.owner.token))).body.code).toBe(
      "invalid_credential",
    );
  }
  const allowed = { ...bearer("open-sesame"), host: "keyward:8080" };
  expect((await control("GET clock", undefined, allowed)).status).toBe(200);
  expect(
    (await control("GET clock", undefined, { ...allowed, origin: "https://other.example" })).status,
  ).toBe(403);
  expect(await outcome(owner.auth.me())).toBe("ok");
  expect(JSON.stringify(await stop())).not.toContain("open-sesame");
});

test.for([undefined, ""])(
  "off loopback, with the token %j, one is made, shown and needed",
  async (controlToken) => {
    // Set up as for every interface, and yet served on loopback alone.
    const service = await mockService({ host: "0.0.0.0", controlToken });
    const { url, close } = await serve(service.handle, { port: 0 });
    onTestFinished(close);
    const token = service.ready.control_token;
    expect(token).toMatch(/^[0-9a-f]{64}$/);
    expect(service.describe(url).join()).toContain(token);
    expect((await controlAt(url)("GET fixtures")).status).toBe(401);
    expect(
      (await controlAt(url)("GET fixtures", undefined, { authorization: `Bearer ${token}` })).status,
    ).toBe(200);
  },
);
