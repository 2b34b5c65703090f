import fc from "fast-check";
import { expect, test } from "vitest";
import { openWorld } from "../support/world.js";
import { actions } from "./model/actions.js";
import { Run } from "./model/run.js";
import { step } from "./model/steps.js";

// To search further: MODEL_SEED=7 MODEL_RUNS=500 npx vitest run test/rules/model.test.js
const seed = Number(process.env.MODEL_SEED ?? 1);
const numRuns = Number(process.env.MODEL_RUNS ?? 60);

const each = (starts, ends) => starts.flatMap((start) => ends.map((end) => `${start} ${end}`));
const KEY_CHANGES = ["createKey:", "updateKey:", "grant:", "rotate:"];

/** The runs prove nothing about a case that they never met. */
const MUST_OCCUR = [
  ...Object.keys(actions).map((action) => `${action}: done`),
  ...each(["expired", "revoked"], ["caller"]),
  ...each(KEY_CHANGES, ["scopes", "datasets", "expiry", "permission", "personal key", "other tenant"]),
  ...each(["updateKey:", "grant:", "rotate:"], ["inactive key"]),
  ...each(["revokeKey:", "changeRole:", "removeMember:", "readDataset:"], ["other tenant"]),
  ...each(["createRobotToken:"], ["admin", "expiry", "other tenant"]),
  ...each(["changeRole:", "removeMember:"], ["admin", "owner"]),
  ...each(["mintSession:"], ["scopes", "not a key", "not for sessions"]),
  ...each(["readDataset:", "createDataset:"], ["list"]),
  ...each(["replay:"], ["done", "refused"]),
  ...each(["advance leaves"], ["api_key expired", "session expired", "robot expired"]),
  ...each(["changeRole leaves"], ["login changed", "api_key changed", "robot changed"]),
  ...each(["removeMember leaves"], ["login revoked", "api_key revoked", "robot revoked", "session revoked"]),
  ...each(["revokeKey leaves"], ["api_key revoked", "session revoked"]),
  ...each(["rotate leaves"], ["api_key changed", "api_key expired", "session expired"]),
  ...each(["updateKey leaves", "deleteDataset leaves"], ["api_key changed", "session changed"]),
];

test("random sequences agree with an independent model", { timeout: 900_000 }, async () => {
  const occurred = new Set();
  await fc.assert(
    fc.asyncProperty(fc.noBias(fc.array(step, { maxLength: 150, size: "max" })), async (steps) => {
      const world = await openWorld({ tiers: { enterprise: 1_000_000 } });
      try {
        const run = new Run(world, (what) => occurred.add(what));
        await run.addTenant(["admin", "editor", "member"]);
        await run.addTenant([]);
        for (const next of steps) await run.play(next);
        await run.finish();
      } finally {
        await world.close();
      }
    }),
    // Not shrunk: that takes minutes, and the failure already names the step and the rule.
    { seed, numRuns, endOnFailure: true },
  );
  expect(MUST_OCCUR.filter((what) => !occurred.has(what))).toEqual([]);
});
