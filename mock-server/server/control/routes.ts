import { misconfigured } from "../../../src/errors/errors.js";
import { formatTime } from "../../core/time.js";
import { Router } from "../../http/router.js";
import { checkNames } from "../../input/check-options.js";
import type { Instant } from "../../mock/clock.js";
import type { Fault } from "../../mock/faults.js";
import type { Mock } from "../../mock/mock.js";
import type { Seed } from "../../mock/seed/seed.js";
import type { Snapshot } from "../../mock/snapshot/snapshot.js";

/** The result is sent as JSON. If it is undefined, the response is a 204. */
export type ControlHandler = (body: Record<string, unknown>) => unknown;

export function controlRoutes(mock: Mock<Seed>): Router<ControlHandler> {
  const { clock, faults } = mock;
  const showClock = () => ({ now: formatTime(clock.now()) });
  // JSON has no Infinity.
  const showFaults = () =>
    faults.list().map((fault) => (fault.times === Infinity ? { ...fault, times: "always" } : fault));

  const routes: Record<string, ControlHandler> = {
    "POST reset": () => mock.reset(),
    "GET clock": showClock,
    "POST clock"(body) {
      checkNames("The body", body, ["advance", "set", "freeze"]);
      const { advance, set, freeze } = body;
      if (freeze !== undefined && freeze !== true)
        misconfigured("freeze can only be true. A reset returns the clock to how it started.");
      if (advance !== undefined && set !== undefined) misconfigured("Give advance or set, not both.");
      if ((advance ?? set ?? freeze) === undefined) misconfigured("Give advance, set or freeze.");
      if (advance !== undefined) clock.advance(advance as string);
      if (set !== undefined) clock.set(set as Instant);
      if (freeze) clock.freeze();
      // Set it again, since the clock kept running between `set` and `freeze`.
      if (freeze && set !== undefined) clock.set(set as Instant);
      return showClock();
    },
    "GET faults": showFaults,
    "POST faults"(body) {
      const { times = 1 } = body;
      if (times !== "always" && !(Number.isInteger(times) && (times as number) > 0))
        misconfigured('A fault\'s times must be a whole number, 1 or more, or "always".');
      faults.add((times === "always" ? { ...body, times: Infinity } : body) as Fault);
      return showFaults();
    },
    "DELETE faults": () => faults.clear(),
    "GET requests": () => mock.requests,
    "GET fixtures": () => mock.fixtures,
    "GET snapshot": () => mock.snapshot(),
    "PUT snapshot": (body) => mock.restore(body as Snapshot),
    "POST tier"(body) {
      checkNames("The body", body, ["tenant_id", "tier"]);
      const { tenant_id, tier } = body;
      if (typeof tenant_id !== "string" || typeof tier !== "string")
        misconfigured("Give tenant_id and tier.");
      return mock.admin.setTier(tenant_id, tier);
    },
  };

  const router = new Router<ControlHandler>();
  for (const [route, handler] of Object.entries(routes)) {
    const [method = "", name] = route.split(" ");
    router.add(method, `/_mock/${name}`, handler);
  }
  return router;
}
