// Clients and servers are upgraded apart, so each must work with every release of the other.

import assert from "node:assert/strict";
import { join } from "node:path";
import { RELEASES } from "../../support/releases.js";
import { alone } from "../projects.mjs";
import { newFolder, once, root, run } from "../scratch.mjs";

/** Ids, secrets and prefixes differ from run to run. */
const VARYING = /(^|_)[0-9a-f]{4,}/;

/** Built from the history, with its own lock file. */
function build({ commit, name }) {
  const folder = newFolder(`released-${name}`);
  run(root, "git", "archive", "--output", join(folder, "source.tar"), commit);
  run(folder, "tar", "-xf", "source.tar");
  run(folder, "npm", "ci", "--ignore-scripts", "--prefer-offline", "--no-audit", "--no-fund");
  run(folder, process.execPath, "scripts/build.mjs", "--no-types");
  return join(folder, "dist");
}
const current = async () => join(await alone(), "node_modules/keyward/dist");

/** `release` counts from 1, and says how many releases' calls to make. */
async function callsOf(release, sdk, server) {
  const args = ["released/calls.js", await sdk(), await server(), String(release)];
  return JSON.parse(run(await alone(), process.execPath, ...args));
}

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

function checksOf(release, index) {
  const released = once(() => build(release));
  const baseline = once(async () => {
    const { answers, methods } = await callsOf(index + 1, released, released);
    const made = answers.map(([name]) => name);
    assert.deepEqual(
      methods.filter((method) => !made.includes(method)),
      [],
      "These methods are never called.",
    );
    return answers;
  });

  async function compare(sdk, server) {
    const expected = await baseline();
    const { answers } = await callsOf(index + 1, sdk, server);
    assert.deepEqual(
      expected.flatMap(([name, answer], at) => differences(answer, answers[at][1], name)),
      [],
    );
    return `${answers.length} answers`;
  }

  return [
    [`the SDK of release ${release.name} works against this server`, () => compare(released, current)],
    [
      `this SDK's released calls work against the server of ${release.name}`,
      () => compare(current, released),
    ],
  ];
}

export const releasedChecks = Object.fromEntries(RELEASES.flatMap(checksOf));
