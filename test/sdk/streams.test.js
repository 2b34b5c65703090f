import { once } from "node:events";
import { ConnectionError, createClient, TimeoutError } from "keyward";
import { afterEach, describe, expect, test, vi } from "vitest";
import { failure } from "../support/world.js";
import { collectGarbage, KEY, scripted, serve } from "./support.js";

afterEach(() => vi.useRealTimers().unstubAllGlobals());

const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** A piece of `size` bytes after each of these pauses. */
function paced(pauses, size = 1) {
  const left = [...pauses];
  return new ReadableStream({
    async pull(controller) {
      if (left.length === 0) return controller.close();
      await pause(left.shift());
      controller.enqueue(new Uint8Array(size));
    },
  });
}

/** How `work` ends, with the clock run on for as long as that takes. */
async function inFakeTime(work) {
  vi.useFakeTimers();
  const result = work().catch((error) => error);
  await vi.advanceTimersByTimeAsync(3_600_000);
  return result;
}

const lengthOf = async (pending) => (await (await pending).arrayBuffer()).byteLength;
const STEADY = Array(165).fill(200);

describe("the default timeout", () => {
  const answering = (pauses, options, size) =>
    scripted([() => new Response(paced(pauses, size))], options).client;

  test("lets a model stream a piece every 200 ms for 33 s", async () => {
    expect(await inFakeTime(() => lengthOf(answering(STEADY).fetch("/v1/chat")))).toBe(165);
  });

  test("ends a stream after 30 s of silence, and no sooner", async () => {
    expect(await inFakeTime(() => lengthOf(answering([29_000, 29_000]).fetch("/v1/chat")))).toBe(2);
    expect(await inFakeTime(() => lengthOf(answering([200, 31_000]).fetch("/v1/chat")))).toBeInstanceOf(
      TimeoutError,
    );
  });

  test("does not take a slow reader for a silent server", async () => {
    async function readLate() {
      const response = await answering([0, 0, 0], {}, 100_000).fetch("/v1/file");
      await pause(600_000);
      return lengthOf(response);
    }
    expect(await inFakeTime(readLate)).toBe(300_000);
  });

  test("lets a steady upload go on, and ends one that has stalled", async () => {
    const { client } = scripted([async ({ body }) => Response.json(await lengthOf(new Response(body)))]);
    const upload = (pauses) => async () =>
      (await client.fetch("/v1/file", { method: "PUT", body: paced(pauses) })).json();
    expect(await inFakeTime(upload(STEADY))).toBe(165);
    expect(await inFakeTime(upload([200, 31_000]))).toBeInstanceOf(TimeoutError);
  });

  test.each([
    ["the client", { timeout: 30_000 }, {}],
    ["the call", {}, { timeout: 30_000 }],
  ])("is for the whole answer once %s has set it", async (_, options, init) => {
    expect(
      await inFakeTime(() => lengthOf(answering(STEADY, options).fetch("/v1/chat", init))),
    ).toBeInstanceOf(TimeoutError);
  });

  test("is not a fetcher's, and nor is the client's own", async () => {
    const client = answering([600_000], { timeout: 1000 });
    expect(await inFakeTime(() => lengthOf(client.fetcher()("/v1/chat")))).toBe(1);
    expect(await inFakeTime(() => lengthOf(client.fetcher({ timeout: 5000 })("/v1/chat")))).toBeInstanceOf(
      TimeoutError,
    );
  });
});

test("an answer streams where there are no byte streams", async () => {
  vi.stubGlobal("ReadableByteStreamController", undefined);
  const response = await scripted([() => new Response(paced([0, 0], 100_000))]).client.fetch("/v1/file");
  expect(() => response.body.getReader({ mode: "byob" })).toThrow(TypeError);
  expect(await lengthOf(response)).toBe(200_000);
});

describe("on a socket", () => {
  test.each([
    ["the headers", () => {}],
    ["the body", (_, response) => response.writeHead(200).write("a")],
  ])("Node's own limit on silence before %s is named, with the way round it", async (_, handler) => {
    const { baseUrl } = await serve(handler);
    await fetch("data:,");
    const Agent = globalThis[Symbol.for("undici.globalDispatcher.1")].constructor;
    const dispatcher = new Agent({ headersTimeout: 1, bodyTimeout: 1 });
    const client = createClient({ baseUrl, apiKey: KEY, timeout: Infinity, retries: 0 });
    expect(await failure(lengthOf(client.fetch("/v1/chat", { dispatcher })))).toMatchObject({
      name: "TimeoutError",
      message: expect.stringMatching(/Node.*300 s.*dispatcher/),
    });
  });

  test("a port that fetch refuses is named as the cause", async () => {
    const error = await failure(
      createClient({ baseUrl: "127.0.0.1:10080", apiKey: KEY, retries: 0 }).auth.me(),
    );
    expect([error.constructor, error.message]).toEqual([
      ConnectionError,
      expect.stringContaining("(bad port)"),
    ]);
  });

  test("an upload goes out as it is made, also from a Request", async () => {
    const { baseUrl } = await serve((request, response) => request.once("data", () => response.end("begun")));
    const { fetch } = createClient({ baseUrl, apiKey: KEY });
    const endless = () => ({
      method: "PUT",
      duplex: "half",
      body: new ReadableStream({ start: (stream) => stream.enqueue(new Uint8Array(1)) }),
    });
    expect(await (await fetch("/v1/file", endless())).text()).toBe("begun");
    expect(await (await fetch(new Request(baseUrl, endless()))).text()).toBe("begun");
  });

  test("a long answer that is dropped unread frees its connection, and one whose body is held does not", async () => {
    const { baseUrl, seen } = await serve((_, response) => response.write(Buffer.alloc(500_000)));
    const client = createClient({ baseUrl, apiKey: KEY });
    const { signal } = new AbortController();
    const { body } = await client.fetch("/held", { signal });
    await client.fetch("/dropped", { signal }).then(() => {});
    const timer = setInterval(collectGarbage, 50);
    await once(seen[1].socket, "close").catch(() => {});
    clearInterval(timer);
    expect([seen[0].socket.destroyed, (await body.getReader().read()).done]).toEqual([false, false]);
  });
});
