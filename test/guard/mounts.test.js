import { createServer } from "node:http";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { getRequestListener } from "@hono/node-server";
import express from "express";
import Fastify from "fastify";
import { Hono } from "hono";
import { createClient } from "keyward";
import { createBackend, expressMount, fastifyMount, honoMount, listen } from "keyward/server";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { PASSWORD } from "../support/world.js";
import { HOST_HEADERS, setsHeaders } from "./host-headers.js";
import { serveExpress, serveFastify } from "./hosts.js";

const account = { email: "ada@example.com", password: PASSWORD };
const post = (body) => ({
  method: "POST",
  headers: { "content-type": "application/json" },
  body: JSON.stringify(body),
});
const newBackend = (options) => createBackend({ dangerouslyWeakPasswordHashing: true, ...options });

/** A request that nothing holds must still hear of its caller's leaving. */
function collectGarbage() {
  setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
}

async function serveHono(app) {
  const { url, close } = await listen(app, { port: 0 });
  onTestFinished(close);
  return Object.assign((path, init) => fetch(url + path, init), { url });
}

// Each app has a route of its own after the mount, and an error page.
const apps = {
  Hono: (target, { prefix = "", before = [] } = {}) =>
    serveHono(
      new Hono()
        .use(`${prefix}/*`, ...before, honoMount(target))
        .all("*", (c) => c.text("the host's"))
        .onError((error, c) => c.text(error.message, 500)),
    ),
  Express: (target, { prefix = "/", before = [] } = {}) =>
    serveExpress(
      express()
        .use(prefix, ...before, expressMount(target))
        .use((_req, res) => res.send("the host's"))
        .use((error, _req, res, _next) => res.status(500).send(error.message)),
    ),
  Fastify(target, { prefix, before = [] } = {}) {
    const app = Fastify().setErrorHandler((error, _request, reply) => reply.code(500).send(error.message));
    for (const hook of before) app.addHook("onRequest", hook);
    return serveFastify(app.register(fastifyMount(target), { prefix }).all("/*", async () => "the host's"));
  },
};

async function signUp(baseUrl) {
  const nobody = createClient({ baseUrl, token: "unused", retries: 0 }).as({});
  return nobody.as({ token: (await nobody.auth.signup(account)).session_token });
}

describe.each(Object.entries(apps))("mounted in %s", (name, open) => {
  test.each([
    ["", {}, {}],
    ["/auth", { basePath: "/auth" }, {}],
    ["/auth", {}, { prefix: "/auth" }],
    ["/auth", { basePath: "/auth" }, { prefix: "/auth" }],
    ["/api/auth", { basePath: "/auth" }, { prefix: "/api" }],
    ["/api/auth", { basePath: "/api/auth" }, { prefix: "/api" }],
    ["/v1", { basePath: "v1/" }, {}],
  ])("at %j, given %j and %j, the cookie is for the path that refreshes", async (base, options, mount) => {
    const send = await open(await newBackend(options), mount);
    await send(`${base}/v1/auth/signup`, post(account));
    const [cookie, ...attributes] = (await send(`${base}/v1/auth/token`, post(account))).headers
      .get("set-cookie")
      .split("; ");
    expect(attributes).toContain(`Path=${base}/v1/auth`);
    expect((await send(`${base}/v1/auth/refresh`, { method: "POST", headers: { cookie } })).status).toBe(200);
  });

  test("it serves the SDK, with queries, parameters and empty answers", async () => {
    const send = await open(await newBackend({ basePath: "/auth" }));
    const owner = await signUp(`${send.url}/auth`);
    const { dataset_id } = await owner.datasets.create({ name: "Zoë's" });
    await owner.datasets.create({ name: "second" });
    expect((await owner.datasets.list({ limit: 1 })).data).toHaveLength(1);
    expect((await owner.datasets.get(dataset_id)).name).toBe("Zoë's");
    await owner.datasets.delete(dataset_id);
    expect((await send("/auth/health", { method: "HEAD" })).status).toBe(200);
  });

  test("it leaves the host every path that is not Keyward's", async () => {
    const send = await open(await newBackend({ basePath: "/auth" }));
    for (const path of [
      "/",
      "/health",
      "/v1/me",
      "/auth",
      "/auth/callback",
      "/authors/v1/me",
      "//auth/v1/me",
    ])
      expect(await (await send(path)).text(), path).toBe("the host's");
    expect((await send("/auth/v1/me", { method: "PUT" })).status).toBe(405);
  });

  test("OAuth clients find it where RFC 8414 says", async () => {
    const send = await open(await newBackend({ basePath: "/auth" }));
    const { issuer } = await (await send("/.well-known/oauth-authorization-server/auth")).json();
    expect(issuer).toBe(`${send.url}/auth`);
    expect(await (await send("/.well-known/oauth-authorization-server")).text()).toBe("the host's");
  });

  test("it keeps the host's headers beside its own", async () => {
    const before = [setsHeaders[name]([...HOST_HEADERS, ["vary", "Accept"]])];
    const send = await open(await newBackend({ cors: ["https://app.example.com"] }), { before });
    await signUp(send.url);
    const { headers } = await send("/v1/auth/token", {
      ...post(account),
      headers: { "content-type": "application/json", origin: "https://app.example.com" },
    });
    expect([...headers]).toEqual(
      expect.arrayContaining(HOST_HEADERS.filter(([name]) => name !== "cache-control")),
    );
    expect(headers.get("cache-control")).toBe("private, no-store");
    expect(headers.getSetCookie()).toEqual([
      "first=1",
      "second=2",
      expect.stringMatching(/^keyward_refresh=/),
    ]);
    expect(headers.get("vary")).toBe("Accept, Origin");
  });

  test("a fetch handler gets the whole URL and the caller's address, and its failure is the host's", async () => {
    const handler = ({ url }, { clientAddress }) =>
      url.endsWith("fail") ? Promise.reject(new Error("broken")) : Response.json([url, clientAddress]);
    const send = await open(handler, { prefix: "/tools" });
    expect(await (await send("/tools/a?b=c")).json()).toEqual([`${send.url}/tools/a?b=c`, "127.0.0.1"]);
    expect(await (await send("/tools/fail")).text()).toBe("broken");
    expect(await (await send("/toolshed")).text()).toBe("the host's");
  });

  test("an answer is streamed, and a caller who leaves cancels it and aborts the request", async () => {
    const [cancel, aborted] = [vi.fn(), vi.fn()];
    const send = await open(({ signal }) => {
      signal.addEventListener("abort", aborted);
      const start = (stream) => stream.enqueue(new TextEncoder().encode("data: first\n\n"));
      return new Response(new ReadableStream({ start, cancel }), {
        headers: { "content-type": "text/event-stream" },
      });
    });
    const reader = (await send("/", post({}))).body.getReader();
    expect(new TextDecoder().decode((await reader.read()).value)).toBe("data: first\n\n");
    collectGarbage();
    await reader.cancel();
    await expect
      .poll(() => [cancel.mock.calls.length, aborted.mock.calls.length], { timeout: 30_000 })
      .toEqual([1, 1]);
  });
});

describe("after middleware that has read the body", () => {
  const reading = (read) => async (c, next) => {
    await read(c.req);
    await next();
  };

  test.each([
    ["express.json()", "Express", express.json()],
    ["express.text()", "Express", express.text({ type: "*/*" })],
    ["express.raw()", "Express", express.raw({ type: "*/*" })],
    ["c.req.json()", "Hono", reading((req) => req.json())],
    ["c.req.text()", "Hono", reading((req) => req.text())],
  ])("as %s does, it works", async (_, name, parser) => {
    const send = await apps[name](await newBackend(), { before: [parser] });
    expect((await send("/v1/auth/signup", post(account))).ok).toBe(true);
    expect(await (await send("/v1/auth/login", post({}))).json()).toMatchObject({
      details: [{ field: "email" }, {}],
    });
  });

  test("a body that express.json() unzipped, or found empty, works", async () => {
    const send = await apps.Express(await newBackend(), { before: [express.json()] });
    const { headers, body } = post(account);
    const zipped = {
      method: "POST",
      headers: { ...headers, "content-encoding": "gzip" },
      body: gzipSync(body),
    };
    expect((await send("/v1/auth/signup", zipped)).ok).toBe(true);
    expect((await (await send("/v1/auth/login", post())).json()).message).toContain("email is required");
  });

  test.each([
    ["Express", express.urlencoded()],
    ["Hono", reading((req) => req.parseBody())],
    ["Fastify", async () => {}],
  ])("in %s, a form arrives as it was sent", async (name, parser) => {
    const send = await apps[name](async (request) => new Response(await request.text()), {
      before: [parser],
    });
    const body = new URLSearchParams("scope=a+b&resource=x%3A1&resource=y");
    expect(await (await send("/", { method: "POST", body })).text()).toBe(String(body));
  });

  const drain = (req, _res, next) => req.resume().on("end", next);
  const chunked = { ...post(), body: undefined, duplex: "half" };
  test.each([
    ["expressMount", (backend) => apps.Express(backend, { before: [drain] })],
    ["honoMount", (backend) => apps.Hono(backend, { before: [reading((req) => req.raw.text())] })],
    [
      "backend.fetch",
      (backend) =>
        serveHono(new Hono().use(reading((req) => req.json())).all("*", (c) => backend.fetch(c.req.raw))),
    ],
  ])("and kept nothing for %s, the host is told and the caller is not blamed", async (_, open) => {
    const onError = vi.fn();
    const send = await open(await newBackend({ onError }));
    for (const init of [post(account), { ...chunked, body: new Blob([JSON.stringify(account)]).stream() }])
      expect((await send("/v1/auth/signup", init)).status).toBe(500);
    expect(onError.mock.calls).toMatchObject(
      Array(2).fill([{ message: expect.stringContaining("body was read") }]),
    );
  });

  test("and a general adapter hands on the rest, the host is told too", async () => {
    const onError = vi.fn();
    const { fetch } = await newBackend({ onError });
    const listener = getRequestListener((request) => fetch(request), { overrideGlobalObjects: false });
    const send = await serveExpress(express().use(express.json(), listener));
    expect((await send("/v1/auth/signup", post(account))).status).toBe(500);
    expect(onError.mock.calls).toMatchObject([[{ message: expect.stringContaining("body was read") }]]);
  });
});

test("the caller's address follows each framework's trust in proxies", async () => {
  const echo = (_request, { clientAddress }) => new Response(clientAddress);
  const sends = [
    await serveExpress(express().set("trust proxy", 1).use(expressMount(echo))),
    await serveFastify(Fastify({ trustProxy: "127.0.0.1" }).register(fastifyMount(echo))),
    new Hono().use(honoMount(echo, { clientAddress: (c) => c.req.header("x-forwarded-for") })).request,
  ];
  for (const send of sends)
    expect(await (await send("/", { headers: { "x-forwarded-for": "192.0.2.7" } })).text()).toBe("192.0.2.7");

  const underNodeServer = getRequestListener(new Hono().use(honoMount(echo)).fetch, {
    overrideGlobalObjects: false,
  });
  expect(await (await (await serveExpress(createServer(underNodeServer)))("/")).text()).toBe("127.0.0.1");
});

test("Fastify's inject reaches the mount, and onResponse hooks run", async () => {
  const onResponse = vi.fn(async () => {});
  const app = Fastify()
    .addHook("onResponse", onResponse)
    .register(fastifyMount(await newBackend()));
  const { statusCode } = await app.inject({ method: "POST", url: "/v1/auth/signup", payload: account });
  expect([statusCode < 300, onResponse.mock.calls.length]).toEqual([true, 1]);
});

test.each([honoMount, expressMount, fastifyMount])("%o names a forgotten await", (mount) => {
  expect(() => mount(newBackend())).toThrow("forget to await");
});
