import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

const outputIn = (page) => /```text\n([^`]+)```/.exec(readFileSync(page, "utf8").replaceAll("\r\n", "\n"))[1];

// That page's is held to what its drill really prints.
test("the README's drill output is part of the manual's", () => {
  expect(outputIn("docs/drills.md")).toContain(outputIn("README.md"));
});
