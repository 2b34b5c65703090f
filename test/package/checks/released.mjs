// Clients and servers are upgraded apart, so each must work with the other's first release.
import assert from "node:assert/strict";
import { join } from "node:path";
import { alone } from "../projects.mjs";
import { newFolder, once, root, run } from "../scratch.mjs";

const FIRST_RELEASE = "9222ef21a5746ffa58091c532b528cea32f9f085";
/** Ids, secrets and prefixes differ from run to run. */
const VARYING = /(^|_)[0-9a-f]{4,}/;

/** Built from the history, with its own lock file. A shallow clone must fetch that commit first. */
const released = once(() => {
  const folder = newFolder("released");
  run(root, "git", "archive", "--output", join(folder, "source.tar"), FIRST_RELEASE);
  run(folder, "tar", "-xf", "source.tar");
  run(folder, "npm", "ci", "--ignore-scripts", "--prefer-offline", "--no-audit", "--no-fund");
  run(folder, process.execPath, "scripts/build.mjs", "--no-types");
  return join(folder, "dist");
});
const current = async () => join(await alone(), "node_modules/keyward/dist");

async function callsOf(sdk, server) {
  return JSON.parse(run(await alone(), process.execPath, "released/calls.js", await sdk(), await server()));
}

const baseline = once(async () => {
  const { answers, methods } = await callsOf(released, released);
  const made = answers.map(([name]) => name);
  assert.deepEqual(
    methods.filter((method) => !made.includes(method)),
    [],
    "These methods are never called.",
  );
  return answers;
});

/** Where `actual` lacks or contradicts what was released. It may have more fields, and reword a message. */
function differences(expected, actual, path) {
  if (Array.isArray(expected) && expected.length !== actual?.length)
    return [`${path} has ${actual?.length} items, not ${expected.length}`];
  if (typeof expected === "object" && expected && actual)
    return Object.keys(expected).flatMap((name) =>
      differences(expected[name], actual[name], `${path}.${name}`),
    );
  const mayVary = typeof expected === "string" && (VARYING.test(expected) || path.endsWith(".message"));
  return (mayVary ? typeof actual === "string" : actual === expected)
    ? []
    : [`${path} is ${actual}, not ${expected}`];
}

async function compare(sdk, server) {
  const expected = await baseline();
  const { answers } = await callsOf(sdk, server);
  assert.deepEqual(
    expected.flatMap(([name, answer], at) => differences(answer, answers[at][1], name)),
    [],
  );
  return `${answers.length} answers`;
}

export const releasedChecks = {
  "the first release's SDK works against this server": () => compare(released, current),
  "this SDK's released calls work against the first release's server": () => compare(current, released),
};
