import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { snippetsIn } from "../../scripts/snippets.mjs";

const PAGE = "docs/drills.md";

test("the manual's first drill prints what the page shows", () => {
  const [{ code }] = snippetsIn(PAGE);
  const options = { encoding: "utf8", env: { ...process.env, FORCE_COLOR: "0" } };
  const printed = execFileSync(process.execPath, ["--input-type=module", "--eval", code], options);
  const [, shown] = /```text\n([^`]*)```/.exec(readFileSync(PAGE, "utf8").replaceAll("\r\n", "\n"));
  expect(printed.replace(/^Drill of 1 request: 10 runs in .*\n\n/, "")).toBe(shown);
});
