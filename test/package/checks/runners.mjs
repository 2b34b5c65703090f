import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { node24 } from "../node-24.mjs";
import { writeExamples } from "../pages.mjs";
import { withMsw2, withMsw3 } from "../projects.mjs";
import { run } from "../scratch.mjs";

function passed(count) {
  assert.ok(count > 0, "No test ran.");
  return `${count} tests`;
}

/** Vitest and Jest write the same report. */
function passedIn(folder) {
  const report = JSON.parse(readFileSync(join(folder, "report.json"), "utf8"));
  assert.equal(report.numPassedTests, report.numTotalTests);
  return passed(report.numPassedTests);
}

function vitest({ folder, node }, ...args) {
  const report = ["--reporter=default", "--reporter=json", "--outputFile=report.json"];
  run(folder, node, "node_modules/vitest/vitest.mjs", "run", ...report, ...args);
  return passedIn(folder);
}

function checksOn(stack, open) {
  return {
    [`Vitest in node, ${stack}`]: async () => vitest(await open(), "--environment=node", "runner.vitest.js"),
    [`Vitest in jsdom, ${stack}`]: async () =>
      vitest(await open(), "--environment=jsdom", "runner.vitest.js"),
    [`keyward/vitest, ${stack}`]: async () => vitest(await open(), "fixture.vitest.js"),

    async [`node --test, ${stack}`]() {
      const { folder, node } = await open();
      const files = ["runner.node.js", ...writeExamples(folder, "node:test")];
      const output = run(folder, node, "--test", "--test-reporter=tap", ...files);
      return passed(Number(/^# pass (\d+)/m.exec(output)?.[1]));
    },

    async [`the manual's examples, ${stack}`]() {
      const { folder, node } = await open();
      const scripts = writeExamples(folder, "script");
      for (const script of scripts) run(folder, node, script);
      return `${scripts.length} scripts, ${vitest({ folder, node }, ...writeExamples(folder, "vitest"))}`;
    },
  };
}

const thisStack = `msw 2 on Node ${Number.parseInt(process.versions.node, 10)}`;

export const runnerChecks = {
  ...checksOn(thisStack, async () => ({ folder: await withMsw2(), node: process.execPath })),

  async [`Jest, ${thisStack}`]() {
    const folder = await withMsw2();
    const args = ["--testMatch", "**/*.jest.js", "--json", "--outputFile=report.json"];
    run(folder, process.execPath, "--experimental-vm-modules", "node_modules/jest/bin/jest.js", ...args);
    return passedIn(folder);
  },

  ...checksOn("msw 3 on Node 24", async () => ({ folder: await withMsw3(), node: await node24() })),
};
