import { setTimeout as sleep } from "node:timers/promises";
import { drill } from "keyward/drill";
import { describe, expect, test } from "vitest";
import { faultsByKind, me, plainClient, setup } from "./support.js";

describe("runs are isolated", () => {
  test("each starts from the same state, on a port of its own", async () => {
    const starts = [];
    const report = await drill({
      async run(context) {
        const call = plainClient(context);
        const start = { port: context.baseUrl, state: [context.secret()] };
        starts.push(start);
        start.state.push((await call("GET", "/v1/datasets")).data.length);
        await call("POST", "/v1/datasets", { name: "A" });
      },
      faults: ["rotated", "lost_answer"],
    });
    expect(new Set(starts.map(({ port }) => port)).size).toBe(report.runs);
    expect(starts.map(({ state }) => state)).toEqual(Array(6).fill([starts[0].state[0], 3]));
  });

  test("a request left over from one run does not land in the next", async () => {
    const fates = [];
    let earlier;
    const report = await drill({
      setup,
      faults: ["unavailable"],
      async run(context) {
        const late = earlier && plainClient(earlier, { attempts: 1, wait() {} })("POST", "/v1/runs", {});
        earlier = context;
        if (late) fates.push(await late.catch(({ message }) => message));
        await me(context);
      },
      check: ({ mock }) => expect(mock.requests.every(({ operation }) => operation === "getMe")).toBe(true),
    });
    expect(report.ok).toBe(true);
    expect(fates).toEqual(["HTTP failed", "HTTP failed"]);
  });

  test("a handler that is still at work ends before the next run is set up", async () => {
    const events = [];
    let onStart;
    await drill({
      faults: ["unavailable"],
      setup(mock) {
        events.push("setup");
        mock.route("GET /v1/slow", { optional: true }, async () => {
          onStart();
          await sleep(50);
          events.push("served");
          return new Response();
        });
      },
      run: ({ baseUrl }) =>
        new Promise((resolve) => {
          onStart = resolve;
          fetch(`${baseUrl}/v1/slow`).then(resolve, resolve);
        }),
    });
    expect(events).toEqual(["setup", "served", "setup", "served", "setup"]);
  });

  test("an agent that is cut off is told, and never wakes from its clock", async () => {
    let turns = 0;
    let signal;
    const report = await drill({
      only: "revoked@getMe#1",
      async run(context) {
        ({ signal } = context);
        const call = plainClient(context, { attempts: 1, wait() {}, fail() {} });
        for (turns = 1; !(await call("GET", "/v1/me")); turns++) await context.clock.sleep(1000);
      },
    });
    expect(faultsByKind(report)).toEqual({ kept_trying: ["revoked"] });
    await sleep(50);
    expect({ turns, aborted: signal.aborted }).toEqual({ turns: 12, aborted: true });
  });
});
