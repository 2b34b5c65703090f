import { once } from "node:events";
import { connect } from "node:net";
import { listen } from "keyward/server";
import { expect, onTestFinished, test, vi } from "vitest";

test("close does not wait for a connection that has sent nothing", async () => {
  const { url, close } = await listen({ fetch: () => new Response("ok") }, { port: 0 });
  const silent = connect(Number(new URL(url).port), "127.0.0.1");
  await once(silent, "connect");
  // By its answer the server has accepted the earlier connection too.
  await (await fetch(url)).text();

  // The cut-off after 5 seconds never comes.
  vi.useFakeTimers({ toFake: ["setTimeout"] });
  onTestFinished(() => vi.useRealTimers());
  await Promise.all([close(), once(silent, "close")]);
  expect(silent.destroyed).toBe(true);
});
