import { once } from "node:events";
import { Agent, request } from "node:http";
import { drill } from "keyward/drill";
import { afterEach, describe, expect, test, vi } from "vitest";
import { agentWith, me, outcomeOf, plainClient, setup } from "./support.js";

afterEach(() => vi.useRealTimers());

describe("limits", () => {
  test("maxRuns leaves cases untried, meets each operation first, and warns", async () => {
    const report = await drill({ setup, run: agentWith(), faults: ["unavailable", "revoked"], maxRuns: 6 });
    expect(report).toMatchObject({ ok: true, runs: 6, untried: 2 });
    expect(outcomeOf(report, "revoked@POST /v1/runs#1")).toBe("passed");
    expect(outcomeOf(report, "revoked@POST /v1/runs#2")).toBe("not_tried");
    expect(String(report)).toMatch(/POST \/v1\/runs#2 +\? +\?\n\n2 cases not tried/);

    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    report.assert();
    expect(warn.mock.calls).toEqual([[expect.stringContaining("Raise maxRuns")]]);
    warn.mockRestore();
  });

  test("pairs beyond maxRuns are counted", async () => {
    const options = { run: me, faults: ["unavailable", "lost_request"], depth: 2 };
    expect(await drill(options)).toMatchObject({ runs: 8, untried: 0 });
    expect(await drill({ ...options, maxRuns: 5 })).toMatchObject({ runs: 5, untried: 3 });
  });

  test("a fault that fails alone is in no pair", async () => {
    const run = agentWith(() => ({ keyFor() {} }));
    const { findings, cases } = await drill({ setup, run, faults: ["lost_answer"], depth: 2 });
    expect(findings).toMatchObject([{ replay: "lost_answer@POST /v1/runs#1", count: 2 }]);
    expect(cases.map(({ replay }) => replay).filter((replay) => replay.includes("+"))).toEqual([
      "lost_answer@listDatasets#1 + lost_answer@listDatasets#2",
    ]);
  });

  test("a fault that has hung twice is left out, also under fake timers", async () => {
    vi.useFakeTimers({ toFake: ["setTimeout"] });
    const run = agentWith(() => ({ fail: () => new Promise(() => {}) }));
    const report = await drill({ setup, run, faults: ["revoked"], timeout: 5000 });
    expect(report.findings).toMatchObject([{ kind: "hung", count: 2 }]);
    expect(outcomeOf(report, "revoked@POST /v1/runs#2")).toBe("not_tried");
  });

  test("a run is cut off at 5,000 requests", { timeout: 180_000 }, async () => {
    const agent = new Agent({ keepAlive: true });
    const report = await drill({
      only: "lost_answer@deleteDataset#1",
      timeout: "170s",
      async run({ baseUrl, secret, signal }) {
        const options = { method: "DELETE", headers: { "x-api-key": secret() }, agent };
        while (!signal.aborted) {
          const sent = request(`${baseUrl}/v1/datasets/dset_legal_001`, options).end();
          const [response] = await once(sent, "response").catch(() => []);
          if (response?.resume().statusCode === 204) return;
        }
      },
    });
    expect(report.findings).toMatchObject([
      { kind: "hung", message: expect.stringContaining("after 5,000 requests") },
    ]);
    expect(String(report).split("\n").length).toBeLessThan(60);
  });

  test.for([
    [{ only: "unavailable@getMe#2" }, "unavailable@getMe#2 did not strike"],
    [{ only: "expired@getMe#1" }, "expired@getMe#1 did not strike"],
    [{ faults: ["expired"] }, "None of the chosen faults applies"],
  ])("with %j no fault takes effect, so the drill does not pass", async ([options, message]) => {
    const report = await drill({ run: me, ...options });
    expect(report).toMatchObject({ ok: false, findings: [] });
    expect(report.assert).toThrow(message);
  });

  test("a fault that makes no difference to its request is reported as a miss", async () => {
    const report = await drill({
      setup: (mock) => mock.route("GET /v1/free", { cost: () => 0 }, () => Response.json({})),
      run: (context) => plainClient(context)("GET", "/v1/free"),
      faults: ["unavailable", "exhausted"],
    });
    expect(outcomeOf(report, "exhausted@GET /v1/free#1")).toBe("did_not_strike");
    expect(String(report)).toMatch(
      /ok +miss\n\n1 case did not strike[\s\S]*No findings in 1 case, with 1 more unjudged\./,
    );
  });
});
