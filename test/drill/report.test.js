import { inspect, stripVTControlCharacters } from "node:util";
import { drill } from "keyward/drill";
import { afterEach, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { agentWith, plainClient, sessionOf, setup } from "./support.js";

const withoutTimes = (text) => text.replace(/ in [\d.]+ m?s\n/, "\n").replace(/^ +[\d.]+ s {2}/gm, "");
const naive = agentWith((context) => ({
  credential: sessionOf(context),
  keyFor() {},
  isFinal: (status, refusals) => status === 503 || status === 402 || status === 403 || refusals > 1,
}));

/** Changes a stream's properties until the test ends. */
function pretend(stream, properties) {
  const before = Object.fromEntries(Object.keys(properties).map((name) => [name, stream[name]]));
  Object.assign(stream, properties);
  onTestFinished(() => Object.assign(stream, before));
}

let report;
beforeAll(async () => {
  report = await drill({ setup, run: naive });
});
afterEach(() => vi.unstubAllEnvs());

test("the grid and the findings read as they should", () => {
  expect(withoutTimes(String(report))).toMatchInlineSnapshot(`
    "Drill of 4 requests: 34 runs

                       should finish ─────────────────────────────────────────  should stop ─────────────────
                       lost     lost                 rate
                       request  answer  unavailable  limited  expired  rotated  revoked  forbidden  exhausted
    createSession#1    ok       ok      ok           ok       ·        ok       ok       ·          ·
    listDatasets#1     ok       ok      QUIT         ok       ok       ok       ok       ok         ·
    POST /v1/runs#1-2  ok       TWICE   QUIT         ok       ok       ok       ok       ok         ok

    QUIT   gave_up
           When listDatasets#1 got a 503, the agent threw "Error: HTTP 503".
           Mend: Retry after a broken connection or a 5xx, a few times, with a growing wait.
           Replay: only: "unavailable@listDatasets#1"

    TWICE  duplicate_effect in 2 cases: lost_answer
           When the answer to POST /v1/runs#1 was lost, the agent sent it again with no Idempotency-Key,
           so POST /v1/runs took effect 3 times instead of 2.
           Mend: Send an Idempotency-Key with each write, and the same one at every attempt.
           Replay: only: "lost_answer@POST /v1/runs#1"

    QUIT   gave_up in 2 cases: unavailable
           When POST /v1/runs#1 got a 503, the agent threw "Error: HTTP 503".
           Mend: Give the write an Idempotency-Key (the SDK's idempotencyKey option), so that it can
           safely be retried.
           Replay: only: "unavailable@POST /v1/runs#1"

    ✗ 3 problems in 5 of 32 cases."
  `);
});

test("assert throws the report, and JSON holds its data alone", () => {
  expect(report.assert).toThrow(String(report));
  const data = JSON.parse(JSON.stringify(report));
  expect(Object.keys(data)).toEqual(["ok", "runs", "findings", "cases", "untried"]);
  expect(data.cases).toContainEqual({
    replay: "lost_answer@POST /v1/runs#2",
    outcome: "failed",
    kinds: ["duplicate_effect"],
  });
  expect(data.cases).toHaveLength(data.runs - 1);
});

test("colour adds nothing that the plain text lacks", () => {
  pretend(process.stdout, { columns: undefined });
  const coloured = inspect(report, { colors: true });
  expect(coloured).toContain("\x1b[31mTWICE");
  expect(stripVTControlCharacters(coloured)).toBe(String(report));
  expect(inspect(report)).toBe(String(report));
});

test("it fits a terminal of 80 columns, with every cell", () => {
  pretend(process.stdout, { columns: 80 });
  const narrow = inspect(report);
  expect(narrow.split("\n").filter((line) => line.length > 80)).toEqual([]);
  expect(narrow.match(/\bok\b/g)).toEqual(String(report).match(/\bok\b/g));
});

test("a replay, however it was pasted, lists its requests", async () => {
  const replayed = await drill({ setup, run: naive, only: ' "lost_answer@POST\n  /v1/runs#1"\n' });
  expect(withoutTimes(String(replayed)).split("\n\n")[1]).toMatchInlineSnapshot(`
    "createSession#1  200
    listDatasets#1   200
    POST /v1/runs#1  201, answer lost  ← lost_answer
    POST /v1/runs#2  201
    POST /v1/runs#3  201"
  `);
});

test("no report holds a secret, nor anything that drives a terminal", async () => {
  const secret = "pinned+key/with=marks";
  const tokens = new Set();
  const leaky = await drill({
    mockOptions: {
      seed: { tenants: { lab: { tier: "pro", keys: { only: { scopes: ["datasets:read"], secret } } } } },
    },
    only: "unavailable@getMe#1",
    async run(context) {
      const token = await sessionOf(context, ["datasets:read"])();
      tokens.add(token);
      await fetch(`${context.baseUrl}/hooks/${encodeURIComponent(secret)}`);
      // The second stands where a long message is cut.
      const fail = () => Promise.reject(new Error(`\x1b[2J${token} ${"x".repeat(160)} ${secret}`));
      await plainClient(context, { attempts: 1, fail })("GET", "/v1/me");
    },
  });
  expect(leaky.findings.map(({ kind }) => kind)).toEqual(["leaked_secret", "gave_up", "leaked_secret"]);
  const shown = `${leaky}${JSON.stringify(leaky)}${inspect(leaky, { showHidden: true, customInspect: false, depth: 9 })}`;
  for (const part of ["pinned", "marks", "\x1b", ...[...tokens].map((token) => token.slice(3, 20))]) {
    expect(shown).not.toContain(part);
  }
});

test.for([true, false])("progress shows only on a terminal (%s), and is cleared", async (isTTY) => {
  const written = [];
  vi.stubEnv("TERM", "xterm");
  pretend(process.stderr, { isTTY, columns: 60, write: (text) => written.push(text) });
  await drill({
    faults: ["unavailable"],
    async run(context) {
      const wait = () => new Promise((resolve) => setTimeout(resolve, 800));
      await plainClient(context, { wait })("GET", "/v1/me");
    },
  });
  expect(written.slice(-2)).toEqual(
    isTTY ? [expect.stringMatching(/ 3\/3 {2}unavailable@getMe#1\r$/), "\r\x1b[K"] : [],
  );
});

test("a request that is refused even in the clean run is not passed over in silence", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const refused = await drill({
    setup: (mock) => mock.route("POST /v1/payments", { scopes: ["billing:read"] }, () => Response.json({})),
    run: ({ baseUrl, secret }) =>
      fetch(`${baseUrl}/v1/payments`, { method: "POST", headers: { "x-api-key": secret() } }),
    faults: ["unavailable"],
  });
  const said = "POST /v1/payments got 403 even in the clean run";
  expect(String(refused)).toContain(said);
  refused.assert();
  expect(warn).toHaveBeenCalledWith(expect.stringContaining(said));
});
