import fc from "fast-check";
import { createMock } from "keyward/mock";
import { handlers } from "keyward/msw";
import { listen } from "keyward/server";
import { setupServer } from "msw/node";
import { expect, onTestFinished, test } from "vitest";

/** Adds a route that answers with its own pattern and values. */
function addEcho(mock, pattern) {
  mock.route(pattern, { optional: true }, async (request, _, params) =>
    Response.json({ pattern, params, body: await request.text() }),
  );
}

async function served(patterns, request) {
  const mock = await createMock({ seed: { tenants: {} } });
  for (const pattern of patterns) addEcho(mock, pattern);
  const [method, path] = request.split(" ");
  const answer = await mock.fetch(mock.baseUrl + path, { method });
  if (!answer.ok) return answer.status;
  const { pattern, params } = await answer.json();
  return [patterns.indexOf(pattern), params];
}

const VERBS = ["POST /runs/:id:start", "POST /runs/:id:cancel"];

test.for([
  [VERBS, "POST /runs/7:cancel", [1, { id: "7" }]],
  [VERBS, "POST /runs/urn:a:start", [0, { id: "urn:a" }]],
  [VERBS, "POST /runs/7", 404],
  [VERBS, "POST /runs/7%3Astart", 404],
  [["GET /runs/:id.json"], "GET /runs/a.b.json", [0, { id: "a.b" }]],
  [["GET /runs/:id.json"], "GET /runs/7xjson", 404],
  [["GET /runs/:id", "GET /runs/{id}.json"], "GET /runs/7.json", [1, { id: "7" }]],
  [["GET /runs/*", "GET /runs/:id"], "GET /runs/7", [1, { id: "7" }]],
  [["GET /runs/:id/log", "GET /:kind/7/log"], "GET /runs/7/log", [0, { id: "7" }]],
  [["GET /runs/latest", "DELETE /runs/:id"], "DELETE /runs/latest", [1, { id: "latest" }]],
  [["GET /runs/:id", "DELETE /runs/:run"], "DELETE /runs/7", [1, { run: "7" }]],
  [["GET /runs/:id"], "PUT /runs/7", 405],
  [["GET /runs/:run-id"], "GET /runs/a%2Fb", [0, { "run-id": "a/b" }]],
  [["GET /api/v{version}/runs"], "GET /api/v2/runs", [0, { version: "2" }]],
  [["POST /runs:batch"], "POST /runs:other", 404],
  [["GET /café/:id"], "GET /caf%c3%a9/é", [0, { id: "é" }]],
  [["GET /runs/*"], "GET /runs", [0, {}]],
  [["GET /runs*"], "GET /runs2/a", [0, {}]],
  [["GET /runs/*/log"], "GET /runs/a/b/log", 404],
  [["GET /runs/:id{[0-9]+}"], "GET /runs/7", [0, { id: "7" }]],
  [["GET /runs/:id{[0-9]+}"], "GET /runs/a", 404],
  [["GET /files/:path{.+/.+}/raw"], "GET /files/a/b/raw", [0, { path: "a/b" }]],
  [["GET /v1/*"], "GET /v1/auth/login", 405],
])("with %j, %s gives %j", async ([patterns, request, outcome]) => {
  expect(await served(patterns, request)).toEqual(outcome);
});

test.for([
  [["GET /files/:name.:ext"], /one name in a segment/],
  [["GET /files/:from-:to"], /one name in a segment/],
  [["GET /files/report-:id"], /write it as \{name\}/],
  [["GET /files/{a}{b}"], /braces only around one name/],
  [["GET /files/*.json"], /may have \* only/],
  [["GET /files/:path*"], /may have \* only/],
  [["GET /files/**"], /may have \* only/],
  [["GET /:id/x/:id"], /one name twice/],
  [["GET /files/:"], /no name/],
  [["GET /files/../x"], /no request keeps/],
  [["GET /files\\x"], /no request can have/],
  [["GET /files/:id{(}"], /not valid/],
  [["ALL /files"], /No request has the method ALL/],
  [["GET /runs/:id-start", "GET /runs/:id-cancel"], /same requests as GET \/runs\/:id-start/],
])("%j is refused when added", async ([patterns, message]) => {
  await expect(served(patterns, "GET /")).rejects.toThrow(message);
});

const word = fc.constantFrom("a", "b", "a.json", "a:go", "é", "a|b", "(a)", "a+b", "$a", "[a]", "a^b", "~");
const method = fc.constantFrom("GET", "GET", "POST", "PATCH", "DELETE", "OPTIONS", "HEAD", "PURGE");
const part = fc.oneof(
  fc.record({ fixed: word }),
  fc.record({
    before: fc.constantFrom("", "", "v"),
    after: fc.constantFrom("", "", ".json", ":go", ":stop"),
  }),
);
const route = fc.record({
  method,
  parts: fc.array(part, { minLength: 1, maxLength: 3 }),
  rest: fc.boolean(),
});
const value = fc.oneof(
  word,
  fc.constantFrom("", "x.json", "x:stop", "%2F", "%zz", "%C3%A9", "a b", "*", ":id"),
);
/** A request made from one of the routes, which may then be bent. */
const request = fc.record({
  from: fc.nat(),
  values: fc.array(value, { minLength: 3, maxLength: 3 }),
  method: fc.option(method, { freq: 2 }),
  tail: fc.constantFrom("", "", "", "", "/", "/a", "x", "?q=/a", "//a"),
});

function spell({ method, parts, rest }) {
  const named = ({ before, after }, at) => (before ? `${before}{p${at}}${after}` : `:p${at}${after}`);
  return `${method} /t/${parts.map((one, at) => one.fixed ?? named(one, at)).join("/")}${rest ? "/*" : ""}`;
}

function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** What a route says, worked out from its parts: its values for this path, or undefined. */
function valuesFor({ parts, rest }, path) {
  const segments = path.split("/").slice(2);
  if (rest ? segments.length < parts.length : segments.length !== parts.length) return undefined;
  const params = {};
  for (const [at, { fixed, before, after }] of parts.entries()) {
    const segment = segments[at];
    if (fixed !== undefined) {
      if (decoded(segment) !== fixed) return undefined;
      continue;
    }
    const middle = segment.slice(before.length, segment.length - after.length);
    if (!middle || before + middle + after !== segment) return undefined;
    params[`p${at}`] = decoded(middle);
  }
  return params;
}

async function seen(answer) {
  const [type, allow] = ["content-type", "allow"].map((name) => answer.headers.get(name));
  const body = (await answer.text()).replace(/req_\w+/, "");
  return { status: answer.status, type, allow, body };
}

test("generated routes match what they say, alike in process, through MSW and over HTTP", async () => {
  const network = fetch;
  const msw = setupServer();
  msw.listen({ onUnhandledRequest: "bypass" });
  onTestFinished(() => msw.close());
  const statuses = { 200: 0, 404: 0, 405: 0 };

  async function compare(mock, url, routes, { from, values, tail, ...bent }) {
    const source = routes[from % routes.length];
    const method = bent.method ?? source.method;
    const segments = source.parts.map((one, at) => one.fixed ?? one.before + values[at] + one.after);
    const target = `/t/${segments.join("/")}${tail}`;
    const init = { method, body: /^P/.test(method) ? "sent" : undefined };
    const direct = await seen(await mock.fetch(mock.baseUrl + target, init));
    expect(await seen(await fetch(mock.baseUrl + target, init)), "MSW").toEqual(direct);
    expect(await seen(await network(url + target, init)), "HTTP").toEqual(direct);

    const { pathname } = new URL(url + target);
    const onPath = routes.filter((one) => valuesFor(one, pathname));
    const fitting = onPath.filter(
      (one) => one.method === method || (one.method === "GET" && method === "HEAD"),
    );
    expect(direct.status).toBe(fitting.length > 0 ? 200 : onPath.length > 0 ? 405 : 404);
    statuses[direct.status]++;
    if (direct.status !== 200 || method === "HEAD") return;
    expect(
      fitting.map((one) => ({
        pattern: spell(one),
        params: valuesFor(one, pathname),
        body: init.body ?? "",
      })),
    ).toContainEqual(JSON.parse(direct.body));
  }

  const several = (item, length) => fc.array(item, { minLength: length, maxLength: length });
  const property = fc.asyncProperty(several(route, 5), several(request, 12), async (routes, requests) => {
    const mock = await createMock({ seed: { tenants: {} } });
    for (const one of routes) addEcho(mock, spell(one));
    msw.resetHandlers(...handlers(mock));
    const { url, close } = await listen(mock, { port: 0 });
    try {
      for (const one of requests) await compare(mock, url, routes, one);
    } finally {
      await close();
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
  expect(Math.min(...Object.values(statuses))).toBeGreaterThan(20);
});
