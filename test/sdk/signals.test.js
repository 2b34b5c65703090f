import { getEventListeners } from "node:events";
import { expect, onTestFinished, test, vi } from "vitest";
import { failure } from "../support/world.js";
import { collectGarbage, refusal, scripted, success } from "./support.js";

const never = () => new Promise(() => {});
const busy = () => refusal(503, "unavailable", { "retry-after": "50" });
const endless = () => new Response(new ReadableStream());
const me = (client, signal) => client.auth.me({ signal });

test.each([
  ["in flight", [never], {}, me],
  ["waiting to retry", [busy], { clock: undefined }, me],
  ["waiting on a given clock", [busy], { clock: { now: Date.now, sleep: never } }, me],
  ["waiting for their credential", [success], { apiKey: never }, me],
  ["reading streams", [endless], {}, async (client, signal) => (await client.fetch("/a", { signal })).text()],
  ["through api()", [never], {}, (client, signal) => client.api().GET("/a", { signal })],
])("20 calls %s share one signal in silence, and all end with it", async (_, answers, options, call) => {
  const warned = vi.fn();
  process.on("warning", warned);
  onTestFinished(() => process.off("warning", warned));
  const { client } = scripted(answers, options);
  const controller = new AbortController();
  const calls = Array.from({ length: 20 }, () => failure(call(client, controller.signal)));
  await new Promise((resolve) => setTimeout(resolve, 20));
  expect(getEventListeners(controller.signal, "abort")).toHaveLength(1);
  collectGarbage();
  controller.abort("enough");
  expect(await Promise.all(calls)).toEqual(Array(20).fill("enough"));
  expect([getEventListeners(controller.signal, "abort"), warned.mock.calls]).toEqual([[], []]);
});

test("a Request's signal ends its stream, even after a garbage collection", async () => {
  const { client } = scripted([endless]);
  const controller = new AbortController();
  const response = await client.fetch(new Request(client.baseUrl, { signal: controller.signal }));
  await new Promise(setImmediate);
  collectGarbage();
  controller.abort("enough");
  expect(await failure(response.text())).toBe("enough");
});

test("an imitation of a signal works, as it does in fetch", async () => {
  const signal = Object.assign(new EventTarget(), { aborted: false });
  const call = failure(scripted([never]).client.fetch("/a", { signal }));
  await new Promise(setImmediate);
  Object.assign(signal, { aborted: true }).dispatchEvent(new Event("abort"));
  expect((await call).name).toBe("AbortError");
});
