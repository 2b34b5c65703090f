import express from "express";
import { Hono } from "hono";
import { cors } from "hono/cors";
import { expressGuard, honoGuard } from "keyward/server";
import { describe, expect, test } from "vitest";
import { limitedTo, setUp } from "../support/world.js";
import { serveExpress } from "./hosts.js";

// Each app allows every origin before the guard, takes the dataset from a JSON body, and has an error handler.
const apps = {
  Hono: (backend) =>
    new Hono()
      .use(cors())
      .use(honoGuard(backend, { dataset: async (c) => (await c.req.json()).dataset }))
      .post("/echo", async (c) => c.json(await c.req.json()))
      .post("/move", () => Response.redirect("http://localhost/echo"))
      .post("/fail", () => Promise.reject(new Error("broken")))
      .onError((error, c) => c.text(error.message, 500)).request,

  Express: (backend) =>
    serveExpress(
      express()
        .use((_req, res, next) => {
          res.set("access-control-allow-origin", "*");
          next();
        })
        .use(express.json(), expressGuard(backend, { dataset: (req) => req.body.dataset }))
        .post("/echo", (req, res) => res.json(req.body))
        .post("/move", (_req, res) => res.redirect("/echo"))
        .post("/fail", () => Promise.reject(new Error("broken")))
        .use((error, _req, res, _next) => res.status(500).send(error.message)),
    ),
};

describe.each(Object.entries(apps))("in %s", (_, open) => {
  async function prepare() {
    const world = await setUp();
    const dataset = await world.makeDataset();
    const { secret } = await world.makeKey(["objects:write"], limitedTo(dataset));
    const send = await open(world.backend);
    const post = (path, body = { dataset }) =>
      send(path, {
        method: "POST",
        redirect: "manual",
        headers: { "x-api-key": secret, "content-type": "application/json" },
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

  test("a refusal keeps the headers of earlier middleware", async () => {
    const { status, headers } = await (await prepare()).post("/echo", { dataset: "other" });
    expect([status, headers.get("access-control-allow-origin")]).toEqual([403, "*"]);
  });

  test("a redirect and the app's own error page get the guard's headers", async () => {
    const { post } = await prepare();
    const [moved, failed] = [await post("/move"), await post("/fail")];
    expect([moved.status, moved.headers.get("x-ratelimit-remaining")]).toEqual([302, "999"]);
    expect([await failed.text(), failed.headers.get("x-ratelimit-remaining")]).toEqual(["broken", "998"]);
  });
});
