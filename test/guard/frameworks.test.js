import express from "express";
import Fastify from "fastify";
import { Hono } from "hono";
import { expressGuard, fastifyGuard, honoGuard } from "keyward/guard";
import { describe, expect, test, vi } from "vitest";
import { limitedTo, setUp } from "../support/world.js";
import { HOST_HEADERS, setsHeaders } from "./host-headers.js";
import { serveExpress, serveFastify } from "./hosts.js";

// Each app takes the dataset from a JSON body, and has an error handler. `before` is its earlier middleware.
const apps = {
  Hono: (backend, before) =>
    new Hono()
      .use(before)
      .use(honoGuard(backend, { dataset: async (c) => (await c.req.json()).dataset }))
      .post("/echo", async (c) => c.json(await c.req.json()))
      .post("/move", () => Response.redirect("http://localhost/echo"))
      .post("/fail", () => Promise.reject(new Error("broken")))
      .onError((error, c) => c.text(error.message, 500)).request,

  Express: (backend, before) =>
    serveExpress(
      express()
        .use(before, express.json(), expressGuard(backend, { dataset: (req) => req.body.dataset }))
        .post("/echo", (req, res) => res.json(req.body))
        .post("/move", (_req, res) => res.redirect("/echo"))
        .post("/fail", () => Promise.reject(new Error("broken")))
        .use((error, _req, res, _next) => res.status(500).send(error.message)),
    ),

  Fastify: (backend, before) =>
    serveFastify(
      Fastify()
        .addHook("onRequest", before)
        .addHook("preHandler", fastifyGuard(backend, { dataset: (request) => request.body.dataset }))
        .setErrorHandler((error, _request, reply) => reply.code(500).send(error.message))
        .post("/echo", async (request) => request.body)
        .post("/move", (_request, reply) => reply.redirect("/echo"))
        .post("/fail", () => Promise.reject(new Error("broken"))),
    ),
};

describe.each(Object.entries(apps))("in %s", (name, open) => {
  async function prepare(hostHeaders = []) {
    const world = await setUp();
    const dataset = await world.makeDataset();
    const { secret } = await world.makeKey(["objects:write"], limitedTo(dataset));
    const send = await open(world.backend, setsHeaders[name](hostHeaders));
    const post = (path, body = { dataset }, apiKey = secret) =>
      send(path, {
        method: "POST",
        redirect: "manual",
        headers: { "x-api-key": apiKey, "content-type": "application/json" },
        body: JSON.stringify(body),
      });
    return { dataset, post };
  }

  test("requests at once are each judged by their own body, which the handler can still read", async () => {
    const { dataset, post } = await prepare();
    const bodies = [{ dataset }, { dataset: "other" }, { dataset: [dataset] }, { dataset, more: 1 }];
    const answers = await Promise.all(bodies.map((body) => post("/echo", body)));
    expect(answers.map(({ status }) => status)).toEqual([200, 403, 400, 200]);
    expect(await answers[3].json()).toEqual(bodies[3]);
  });

  test("admitting or refusing, it keeps every header of earlier middleware", async () => {
    const { post } = await prepare(HOST_HEADERS);
    const answers = [await post("/echo"), await post("/echo", { dataset: "other" })];
    expect(answers.map(({ status }) => status)).toEqual([200, 403]);
    for (const { headers } of answers) {
      expect([...headers]).toEqual(expect.arrayContaining(HOST_HEADERS));
      expect([headers.getSetCookie().length, headers.get("x-ratelimit-limit")]).toEqual([2, "1000"]);
    }
  });

  test("a refusal is still JSON, and its challenge joins the host's", async () => {
    const { post } = await prepare([
      ["content-type", "text/html"],
      ["www-authenticate", 'Basic realm="gate"'],
    ]);
    const { headers } = await post("/echo", {}, "unknown");
    expect(headers.get("content-type")).toMatch(/^application\/json/);
    expect(headers.get("www-authenticate")).toMatch(/^Basic realm="gate", Bearer realm="keyward"/);
  });

  test("a redirect and the app's own error page get the guard's headers", async () => {
    const { post } = await prepare();
    const [moved, failed] = [await post("/move"), await post("/fail")];
    expect([moved.status, moved.headers.get("x-ratelimit-remaining")]).toEqual([302, "999"]);
    expect([await failed.text(), failed.headers.get("x-ratelimit-remaining")]).toEqual(["broken", "998"]);
  });
});

test("in Hono, a body that middleware used up is the host's fault", async () => {
  const onError = vi.fn();
  const { backend, owner } = await setUp({ onError });
  const app = new Hono()
    .use((c, next) => c.req.raw.text().then(next))
    .use(honoGuard(backend, { cost: (c) => c.req.json() }));
  const headers = { authorization: `Bearer ${owner.token}` };
  expect((await app.request("/", { method: "POST", headers, body: "1" })).status).toBe(500);
  expect(onError.mock.calls).toMatchObject([[{ message: expect.stringContaining("body was read") }]]);
});

test("in Fastify, a refusal that waits in an onSend hook still stops the handler", async () => {
  const { backend } = await setUp();
  const handler = vi.fn(async () => "secret");
  const app = Fastify()
    .addHook("onSend", () => new Promise((resolve) => setTimeout(resolve, 10)))
    .get("/", { preHandler: fastifyGuard(backend, {}) }, handler);
  expect((await app.inject("/")).statusCode).toBe(401);
  expect(handler).not.toHaveBeenCalled();
});

test.each([honoGuard, expressGuard, fastifyGuard])("%o names a forgotten await", (guard) => {
  expect(() => guard(Promise.resolve(), {})).toThrow("forget to await");
});
