import { adviceFor } from "../../drill/judge/advice.js";
import { replayOf } from "../../drill/replay.js";
import { describeFinding } from "../../drill/report/findings.js";
import { untriedIn } from "../../drill/report/summary.js";
import type { Results, Trial } from "../../drill/results.js";

const SKIPPED: Partial<Record<Trial["outcome"], string>> = {
  not_tried: "not tried",
  did_not_strike: "did not strike",
};

function xml(text: string): string {
  // XML cannot represent lone surrogates, U+FFFE or U+FFFF, so those are replaced.
  return text
    .replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, "\ufffd");
}

function bodyOf(trial: Trial, results: Results): string {
  const { agent } = results;
  const skipped = SKIPPED[trial.outcome];
  if (skipped) return `<skipped message="${skipped}"/>`;
  const [first] = trial.findings;
  if (!first) return "";
  const lines = trial.findings.map(
    ({ action, cause }) => `${describeFinding(trial, action, results)} ${adviceFor(cause, agent)}`,
  );
  const text = [...lines, `Replay: ${agent.replayLine(replayOf(trial.injections))}`].join("\n");
  return `<failure type="${first.kind}" message="${xml(describeFinding(trial, first.action, results))}">${xml(text)}</failure>`;
}

function suiteOf(tests: readonly { name: string; body: string }[], took: number): string {
  const count = (tag: string) => tests.filter(({ body }) => body.startsWith(`<${tag}`)).length;
  const totals = `failures="${count("failure")}" errors="${count("error")}" skipped="${count("skipped")}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    "<testsuites>",
    `  <testsuite name="keyward drill" tests="${tests.length}" ${totals} time="${(took / 1000).toFixed(3)}">`,
    ...tests.map(
      ({ name, body }) => `    <testcase classname="drill" name="${xml(name)}">${body}</testcase>`,
    ),
    "  </testsuite>",
    "</testsuites>\n",
  ].join("\n");
}

/** What the file says until the drill has a result. */
export const UNFINISHED = suiteOf([{ name: "clean", body: '<error message="The drill was not held."/>' }], 0);

/** One test for each case. Pairs that were not tried are one skipped test. */
export function junitOf(results: Results): string {
  const { trials, took } = results;
  const tests = trials.map((trial) => ({ name: replayOf(trial.injections), body: bodyOf(trial, results) }));
  const unlisted = untriedIn(results) - trials.filter(({ outcome }) => outcome === "not_tried").length;
  if (unlisted > 0) tests.push({ name: "further pairs", body: `<skipped message="${unlisted} not tried"/>` });
  return suiteOf(tests, took);
}
