import { once } from "node:events";
import express from "express";
import Fastify from "fastify";
import { Hono } from "hono";
import { expressMount, fastifyMount, honoMount, listen } from "keyward/server";
import { describe, expect, onTestFinished, test } from "vitest";
import { METADATA, outcome, RESOURCE, search, setUp, toolCall } from "./support.js";

async function inExpress(handle, ...middleware) {
  const app = express().use(...middleware, expressMount(handle));
  const server = app.get("/own", (_, res) => res.send("the host's")).listen(0, "127.0.0.1");
  await once(server, "listening");
  const close = () => server.close().closeAllConnections();
  return { url: `http://127.0.0.1:${server.address().port}`, close };
}

const HOSTS = {
  Hono: (handle) =>
    listen(
      new Hono().use(honoMount(handle)).get("/own", (c) => c.text("the host's")),
      { port: 0 },
    ),
  Express: (handle) => inExpress(handle),
  "Express after express.json()": (handle) => inExpress(handle, express.json()),
  async Fastify(handle) {
    const app = Fastify({ forceCloseConnections: true }).register(fastifyMount(handle));
    app.get("/own", async () => "the host's");
    return { url: await app.listen({ port: 0, host: "127.0.0.1" }), close: () => app.close() };
  },
};

describe.each(Object.keys(HOSTS))("in %s", (host) => {
  async function start(answer) {
    const world = await setUp({ answer });
    const { url, close } = await HOSTS[host](world.handle);
    onTestFinished(close);
    return { ...world, url, post: (...args) => fetch(`${url}/mcp`, world.init(...args)) };
  }

  test("it serves its two paths, and leaves the rest to the host", async () => {
    const { url, post, seen } = await start();
    expect((await (await fetch(url + new URL(METADATA).pathname)).json()).resource).toBe(RESOURCE);
    expect(await (await fetch(`${url}/own`)).text()).toBe("the host's");
    expect(await outcome(fetch(`${url}/mcp`))).toBe("401 missing_credential");
    expect(await outcome(post(toolCall("write")))).toBe("403 insufficient_scope");
    expect(await outcome(post(search()))).toBe("200");
    expect(seen.map(({ parsedBody }) => parsedBody)).toEqual([search()]);
  });

  test("an answer streams untouched, and the handler hears when the caller leaves", async () => {
    let stream;
    const { post, seen } = await start(() => {
      const body = new ReadableStream({
        start(controller) {
          stream = controller;
        },
      });
      stream.enqueue(Buffer.from("data: 1\n\n"));
      return new Response(body, { headers: { "content-type": "text/event-stream", "mcp-session-id": "s1" } });
    });
    const leaving = new AbortController();
    const { headers, body } = await post(search(), { signal: leaving.signal });
    expect([headers.get("content-type"), headers.get("mcp-session-id")]).toEqual(["text/event-stream", "s1"]);
    const reader = body.pipeThrough(new TextDecoderStream()).getReader();
    expect((await reader.read()).value).toBe("data: 1\n\n");
    stream.enqueue(Buffer.from("data: 2\n\n"));
    expect((await reader.read()).value).toBe("data: 2\n\n");

    const heard = once(seen[0].request.signal, "abort");
    leaving.abort();
    await heard;
  });
});
