import { expect, test, vi } from "vitest";
import { Ports } from "../../mock-server/drill/run/ports.js";

// A real system runs out of fresh ports only after thousands of runs. This one has five.
const system = vi.hoisted(() => ({ asked: 0 }));
vi.mock("../../mock-server/server/listen.js", () => ({
  async serve() {
    if (++system.asked > 1000) throw new Error("It asks for ports without end.");
    return { url: `port ${Math.floor(system.asked / 2) % 5}`, close: async () => {} };
  },
}));

test("with more runs than ports, each still gets one that the run before did not have", async () => {
  const ports = new Ports();
  const urls = [];
  for (let run = 0; run < 50; run++) {
    const port = await ports.open();
    urls.push(port.url);
    await port.close();
  }
  expect(urls.filter((url, run) => url === urls[run - 1])).toEqual([]);
});
