import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { createMock } from "keyward/mock";
import { expect, test } from "vitest";
import { scratchFile, start } from "../server/command.js";
import { OPTIONS, testSecondReleaseData } from "../support/second-release-data.js";

// The second release's keyward-server wrote this state file, while it ran with config-v1.yaml.
const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));
const STATE = readFileSync(fixture("state-v2.json"), "utf8");
const recorded = JSON.parse(readFileSync(fixture("state-v2.seen.json"), "utf8"));

async function restored() {
  const mock = await createMock(OPTIONS);
  mock.restore(STATE);
  return mock;
}

testSecondReleaseData(recorded, restored);

test("every row keeps every value", async () => {
  const { version: _, ...content } = JSON.parse(STATE);
  expect((await restored()).snapshot()).toMatchObject(content);
});

test("keyward-server opens it with the configuration file that it was written under", async () => {
  const state = scratchFile("state.json");
  writeFileSync(state, STATE);
  const { owner } = await start(["--config", fixture("config-v1.yaml"), "--state", state]);
  const { budget } = recorded.verdicts;
  const verifier = owner.as({ apiKey: recorded.verifier });
  expect(await verifier.keys.verify({ credential: budget.secret, cost: 0 })).toMatchObject({
    principal: budget.verdict.principal,
    credits: budget.verdict.credits,
  });
  expect(await owner.as({ token: recorded.token }).tenant.get()).toMatchObject(
    recorded.answers["/v1/tenant"],
  );
});
