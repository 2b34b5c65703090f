import type { Core } from "./context.js";
import { MINUTE } from "./time.js";

/** Clears out what has lapsed, at most once a minute. Requests drive it, so no timer is needed. */
export function sweepIfDue(core: Core, now: number): void {
  if (Math.abs(now - core.lastSweepAt) < MINUTE) return;
  core.lastSweepAt = now;
  core.store.sweep(now).catch(core.onError);
}
