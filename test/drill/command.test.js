import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { JSDOM } from "jsdom";
import { expect, test } from "vitest";
import { scratchFile } from "../server/command.js";
import { agent, launch, report, run, SEED } from "./command.js";
import { faultsByKind, outcomeOf } from "./support.js";

const SECRET = /[0-9a-f]{20}/;
const PATIENTLY = { timeout: 30_000 };
const node = (code) => ["--", process.execPath, "--eval", code];

function pidsIn(file) {
  return readFileSync(file, "utf8").trim().split("\n").map(Number);
}

function isRunning(pid) {
  try {
    process.kill(pid, 0);
    // In a container, nothing may reap an orphan.
    return !(existsSync(`/proc/${pid}/stat`) && /\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8")));
  } catch {
    return false;
  }
}

test("a correct program passes each fault", async () => {
  const { status, findings, cases } = await report(agent());
  expect({ status, findings }).toEqual({ status: 0, findings: [] });
  expect(cases.map(({ outcome }) => outcome)).toEqual(Array(9).fill("passed"));
});

test("a key read once is found, printed with a line that replays it, and written as JUnit", async () => {
  const junit = scratchFile("reports/drill.xml");
  const found = await run(["--faults", "rotated, Revoked", "--junit", junit, ...agent("reads-once")]);
  expect(found.status).toBe(1);
  expect(found.stdout).toContain("read KEYWARD_API_KEY_FILE again");
  expect(found.stdout).toMatch(
    /Replay: keyward-server drill --seed .* --only 'rotated@POST \/v1\/runs#1' -- .* reads-once\n/,
  );
  expect(found.stdout.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);

  const { document } = new JSDOM(readFileSync(junit, "utf8"), { contentType: "text/xml" }).window;
  expect(document.querySelector("testsuite").getAttribute("failures")).toBe("1");
  expect(document.querySelectorAll("testcase")).toHaveLength(3);
  expect(document.querySelector("failure").getAttribute("message")).toContain(
    'exited with status 1 ("Error: No run <started> & 401\\u0008")',
  );

  const replayed = await run(["--only", "rotated@POST /v1/runs#1", ...agent("reads-once")]);
  expect(replayed.status).toBe(1);
  expect(replayed.stdout).toMatch(
    /POST \/v1\/runs#1 {2}401 {2}← rotated\n.*#2 {2}401\n[\s\S]*│ Error: No run/,
  );
});

test("a logged key is found however it is buried, and is not repeated", async () => {
  const { status, stdout } = await run(["--only", "unavailable@POST /v1/runs#1", ...agent("logs")]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/LEAK {3}leaked_secret\n.*the program printed its secret/);
  expect(stdout).not.toMatch(SECRET);
  expect(stdout.length).toBeLessThan(2000);
});

test("a hung program is ended with its children", async () => {
  const pids = scratchFile("pids");
  const found = await report(["--faults", "unavailable", "--timeout", "10s", ...agent("hangs", pids)]);
  expect(faultsByKind(found)).toEqual({ hung: ["unavailable"] });
  expect(pidsIn(pids)).toHaveLength(2);
  await expect.poll(() => pidsIn(pids).filter(isRunning), PATIENTLY).toEqual([]);
});

test("a child that outlives its program is ended, and holds nothing up", async () => {
  const pids = scratchFile("pids");
  expect((await report(["--only", "clean", ...agent("leaves-a-child", pids)])).status).toBe(0);
  await expect.poll(() => pidsIn(pids).filter(isRunning), PATIENTLY).toEqual([]);
});

test("Ctrl-C ends the program, and reports what was tried so far", async () => {
  const pids = scratchFile("pids");
  const { child, ended } = launch(["--json", ...agent("hangs", pids)]);
  await expect.poll(() => existsSync(pids), PATIENTLY).toBe(true);
  child.kill("SIGINT");
  const { status, stdout } = await ended;
  expect(status).toBe(130);
  expect(JSON.parse(stdout)).toMatchObject({ ok: false, runs: 2, untried: 8 });
  expect(outcomeOf(JSON.parse(stdout), "lost_request@POST /v1/runs#1")).toBe("not_tried");
  await expect.poll(() => pidsIn(pids).filter(isRunning), PATIENTLY).toEqual([]);
});

test("the program gets the chosen key and its own flags, and neither a real token nor a proxy", async () => {
  const [seed, config, seen] = ["seed.yaml", "config.yaml", "seen.json"].map(scratchFile);
  writeFileSync(config, "version: 1\nscopes: { 'mail:send': { role: member } }");
  writeFileSync(
    seed,
    "version: 1\ntenants: { a: { keys: { x: { scopes: ['mail:send'], secret: pinned-secret-x }, y: { scopes: ['mail:send'] } } } }",
  );
  const code = `fs.writeFileSync(${JSON.stringify(seen)}, JSON.stringify({ ...process.env, args: process.argv.slice(1) }));
    http.get(process.env.KEYWARD_API_URL + "/health", { agent: false }, (response) => response.resume())`;
  const { status, stderr } = await run(
    [
      "--config",
      config,
      "--seed",
      seed,
      "--key",
      "a.x",
      "--only",
      "clean",
      ...node(code),
      "--",
      "--json",
      "--port",
    ],
    { KEYWARD_TOKEN: "real", KEYWARD_API_KEY: "real", NO_PROXY: "example.com", no_proxy: undefined },
  );
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  const env = JSON.parse(readFileSync(seen, "utf8"));
  expect(env).toMatchObject({
    KEYWARD_API_KEY: "pinned-secret-x",
    no_proxy: "example.com,127.0.0.1",
    args: ["--json", "--port"],
  });
  expect(env.KEYWARD_TOKEN).toBeUndefined();
  expect(existsSync(env.KEYWARD_API_KEY_FILE)).toBe(false);
});

test.for([
  [[], "missing required argument 'command'"],
  [["--", "no-such-program-here"], '"no-such-program-here" could not be started: there is no such file'],
  [["--", "python3 agent.py"], "as separate words"],
  [node(""), "made no request. It must call KEYWARD_API_URL"],
  [
    node("console.error(process.env.KEYWARD_API_KEY); process.exit(3)"),
    'exited with status 3 ("[redacted]")',
  ],
  [["--key", "acme.ingest", ...agent()], "--key must name one of the seed's keys (acme.agent)"],
  [["--seed", `${SEED}.missing`, ...node("")], "seed.yaml.missing: there is no such file"],
  [["--faults", "rotate", ...node("")], 'There is no fault "rotate"; did you mean'],
  [["--timeout", "30", ...node("")], "a time with a unit"],
  [["--port", "1", ...node("")], "drill has no --port"],
  [["--junit", `${SEED}/x.xml`, ...node("")], "Cannot write"],
])("%j exits with 2 and says why", async ([args, message]) => {
  const { status, stdout, stderr } = await run(args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(SECRET);
});
