// @vitest-environment jsdom
import { drill } from "keyward/drill";
import { expect, test } from "vitest";
import { agentWith, faultsByKind, setup } from "./support.js";

test("a drill works among jsdom's globals", async () => {
  const report = await drill({
    setup,
    run: agentWith(() => ({ keyFor() {} })),
    faults: ["lost_answer", "rotated"],
  });
  expect(faultsByKind(report)).toEqual({ duplicate_effect: ["lost_answer"] });
});
