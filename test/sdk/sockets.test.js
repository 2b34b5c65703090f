import { getEventListeners, once } from "node:events";
import { ApiError, ConnectionError, createClient, TimeoutError } from "keyward";
import { describe, expect, test, vi } from "vitest";
import { failure } from "../support/world.js";
import { collectGarbage, KEY, NEW_KEY, scripted, serve } from "./support.js";

const JSON_TYPE = { "content-type": "application/json" };
const reason = new Error("The caller gave up.");

async function clientOf(handler, options) {
  const server = await serve(handler);
  return {
    ...server,
    client: createClient({ baseUrl: server.baseUrl, apiKey: KEY, retries: 0, ...options }),
  };
}

const stallBody = (_, response) => response.writeHead(200, JSON_TYPE).write('{"data":');
const answer = (_, response) => response.writeHead(200, JSON_TYPE).end('{"data":{"secret":"s"}}');

describe("stalls", () => {
  test.each([
    ["the headers", () => {}],
    ["the body", stallBody],
  ])("a stall before %s is a TimeoutError", async (_, handler) => {
    const { client } = await clientOf(handler, { timeout: 300 });
    expect(await failure(client.auth.me())).toBeInstanceOf(TimeoutError);
  });

  test("a body that trickles for ever is a TimeoutError too, and its socket is closed", async () => {
    const { client, seen } = await clientOf((request, response) => {
      stallBody(request, response);
      const timer = setInterval(() => response.write(" "), 10);
      response.on("close", () => clearInterval(timer));
    });
    expect(await failure(client.auth.me({ timeout: 1000 }))).toBeInstanceOf(TimeoutError);
    await expect.poll(() => seen[0].socket.destroyed).toBe(true);
  });

  test("each attempt has its own timeout", async () => {
    const { client, seen } = await clientOf(
      (...exchange) => (seen.length === 1 ? stallBody : answer)(...exchange),
      { timeout: 1000, retries: 3 },
    );
    expect((await client.keys.create(NEW_KEY)).secret).toBe("s");
  });

  test("a fetch that ignores its signal is timed out all the same", async () => {
    expect(
      await failure(scripted([() => new Promise(() => {})], { timeout: 5 }).client.auth.me()),
    ).toBeInstanceOf(TimeoutError);
  });

  test("a body that is cut off, and a closed port, are ConnectionErrors", async () => {
    const { client, close } = await clientOf((_, response) =>
      response.writeHead(200, { "content-length": 99 }).write("{", () => response.destroy()),
    );
    expect(await failure(client.auth.me())).toBeInstanceOf(ConnectionError);
    await close();
    expect(await failure(client.auth.me())).toMatchObject({
      name: "ConnectionError",
      message: expect.stringContaining("ECONNREFUSED"),
    });
  });
});

describe("aborts", () => {
  test("one that came first sends nothing", async () => {
    const { client, seen } = await clientOf(answer);
    expect(await failure(client.auth.me({ signal: AbortSignal.abort(reason) }))).toBe(reason);
    expect(seen).toEqual([]);
  });

  test("one during the body rejects with its reason, even after a garbage collection", async () => {
    const { client, seen } = await clientOf(stallBody, { retries: 2, timeout: Infinity });
    const controller = new AbortController();
    const call = failure(client.auth.me({ signal: controller.signal }));
    await expect.poll(() => seen.length, { timeout: 10_000 }).toBe(1);
    collectGarbage();
    controller.abort(reason);
    expect([await call, seen.length]).toEqual([reason, 1]);
  });

  test("one during a long back-off rejects at once, with no second request", async () => {
    const onEvent = vi.fn();
    // Longer than the test may take, so that only the abort can end it.
    const { client, seen } = await clientOf(
      (_, response) => response.writeHead(503, { "retry-after": 300 }).end(),
      { retries: 2, maxRetryWait: Infinity, onEvent },
    );
    const controller = new AbortController();
    const call = failure(client.auth.me({ signal: controller.signal }));
    await expect.poll(() => onEvent.mock.lastCall?.[0].type, { timeout: 10_000 }).toBe("retry");
    collectGarbage();
    controller.abort(reason);
    expect([await call, seen.length]).toEqual([reason, 1]);
  });

  test("a signal that lives long gathers no listeners", async () => {
    const { client } = await clientOf(answer);
    const { signal } = new AbortController();
    for (let count = 0; count < 20; count++) await client.auth.me({ signal });
    expect(getEventListeners(signal, "abort")).toEqual([]);
  });
});

describe("redirects", () => {
  test.each([301, 302, 303, 307, 308])("a %i to another origin is not followed", async (status) => {
    const other = await serve(answer);
    const { client, seen } = await clientOf(
      (_, response) => response.writeHead(status, { location: other.baseUrl }).end(),
      { retries: 2 },
    );
    for (const call of [
      () => client.keys.create(NEW_KEY),
      () => client.auth.me(),
      () => client.fetch("/v1/files"),
    ]) {
      expect(await failure(call())).toMatchObject({ name: "ApiError", status, code: "unexpected_response" });
    }
    expect([seen.length, other.seen.length]).toEqual([3, 0]);
    expect((await client.fetch("/v1/files", { redirect: "manual" })).headers.get("location")).toBe(
      other.baseUrl,
    );
  });

  test("a 307 on the same origin is followed, with the credential and the body", async () => {
    const { client, seen } = await clientOf((request, response) =>
      request.url === "/moved"
        ? answer(request, response)
        : response.writeHead(307, { location: "/moved" }).end(),
    );
    await client.keys.create(NEW_KEY);
    expect([seen[1].method, seen[1].headers]).toEqual(["POST", seen[0].headers]);
  });

  test("a 303 turns a host's POST into a GET, but never one of Keyward's own", async () => {
    const { client, seen } = await clientOf((request, response) =>
      request.method === "GET"
        ? answer(request, response)
        : response.writeHead(303, { location: "/run" }).end(),
    );
    expect((await client.fetch("/v1/runs", { method: "POST", body: "{}" })).status).toBe(200);
    expect(await failure(client.keys.create(NEW_KEY))).toBeInstanceOf(ApiError);
    expect(seen.map(({ method }) => method)).toEqual(["POST", "GET", "POST"]);
  });

  test("a loop ends", async () => {
    const { client, seen } = await clientOf((_, response) =>
      response.writeHead(302, { location: "/again" }).end(),
    );
    expect([(await failure(client.auth.me())).status, seen.length]).toEqual([302, 6]);
  });
});

describe("a streamed answer", () => {
  async function openStream(init) {
    let source;
    const { client } = await clientOf((_, response) => {
      source = response;
      response.writeHead(200, { "content-type": "text/event-stream" }).write("first");
    });
    const reader = (await client.fetch("/v1/events", init)).body
      .pipeThrough(new TextDecoderStream())
      .getReader();
    expect((await reader.read()).value).toBe("first");
    return { source, reader };
  }

  test("arrives piece by piece", async () => {
    const { source, reader } = await openStream();
    source.end("second");
    expect([(await reader.read()).value, (await reader.read()).done]).toEqual(["second", true]);
  });

  test("stays under the timeout", async () => {
    const { reader } = await openStream({ timeout: 2000 });
    expect(await failure(reader.read())).toBeInstanceOf(TimeoutError);
  });

  test("ends with an abort's reason, and closes its socket", async () => {
    const controller = new AbortController();
    const { source, reader } = await openStream({ signal: controller.signal });
    const closed = once(source, "close");
    collectGarbage();
    controller.abort(reason);
    expect(await failure(reader.read())).toBe(reason);
    await closed;
  });

  test("that is cut off is a ConnectionError", async () => {
    const { source, reader } = await openStream();
    source.destroy();
    expect(await failure(reader.read())).toBeInstanceOf(ConnectionError);
  });
});
