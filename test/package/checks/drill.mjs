// The installed command drills programs that are not in JavaScript. Needs python3 and curl.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { alone } from "../projects.mjs";
import { environment, root, run } from "../scratch.mjs";

const SEED = join(root, "docs/examples/drill/seed.yaml");
const POST = `curl --silent --show-error --fail -X POST -H "X-API-Key: $(cat "$KEYWARD_API_KEY_FILE")" "$KEYWARD_API_URL/v1/runs"`;
const RETRY = "--retry 2 --retry-all-errors";

async function shell(line, ...args) {
  const cwd = await alone();
  const env = { ...environment, PATH: join(cwd, "node_modules/.bin") + delimiter + environment.PATH };
  return spawnSync("sh", ["-c", line, "sh", ...args], { cwd, env, encoding: "utf8" });
}

async function drill(...args) {
  const { status, stdout, stderr } = await shell('keyward-server drill --json --seed "$@"', SEED, ...args);
  assert.ok(stdout, stderr);
  return { status, ...JSON.parse(stdout) };
}

function assertAllPassed({ status, findings, cases }, count) {
  assert.deepEqual({ status, findings }, { status: 0, findings: [] });
  assert.deepEqual(
    cases.map(({ outcome }) => outcome),
    Array(count).fill("passed"),
  );
}

export const drillChecks = {
  async "drill: the manual's Python agent has no finding, and Python reads the JUnit file"() {
    const junit = join(await alone(), "drill.xml");
    assertAllPassed(
      await drill("--junit", junit, "--", "python3", join(root, "docs/examples/drill/agent.py")),
      16,
    );
    const count =
      "import sys, xml.etree.ElementTree as x; print(len(x.parse(sys.argv[1]).findall('.//testcase')))";
    assert.equal(run(root, "python3", "-c", count, junit).trim(), "16", readFileSync(junit, "utf8"));
  },

  async "drill: curl with an idempotency key has no finding"() {
    const attempt = `${POST} -H "Idempotency-Key: run-$$"`;
    assertAllPassed(await drill("--", "sh", "-c", `${attempt} || { sleep 1; ${attempt}; }`), 9);
  },

  async "drill: curl --retry repeats a POST, and the printed line replays it"() {
    const { status, stdout } = await shell(
      'keyward-server drill --faults lost_answer --seed "$@"',
      SEED,
      "--",
      "sh",
      "-c",
      `${POST} ${RETRY}`,
    );
    assert.equal(status, 1);
    assert.match(stdout, /TWICE {2}duplicate_effect/);
    const replayed = await shell(/Replay: (.*)/.exec(stdout)[1]);
    assert.equal(replayed.status, 1);
    assert.match(replayed.stdout, /201, answer lost {2}← lost_answer[\s\S]*duplicate_effect/);
  },
};
