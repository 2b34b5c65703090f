import type { Clock } from "../../src/config/options.js";
import { misconfigured } from "../../src/errors/errors.js";
import { parseInstant } from "../../src/parse/dates.js";
import { parseDuration } from "../../src/parse/duration.js";
import { isProblem } from "../../src/parse/problem.js";
import { LATEST } from "../../src/parse/rfc3339.js";

/** A `Date`, milliseconds since the epoch, a time with its zone, or a date alone for its midnight in UTC. */
export type Instant = Date | number | string;

/** The mock's time. It follows real time until it is frozen. Pass it to `createClient` as `clock`, too. */
export interface MockClock extends Clock {
  /**
   * Moves forward, by milliseconds or by a duration such as `"15m"`, `"1h30m"` or `"3 months"`.
   *
   * @example
   * ```ts
   * import { createMock } from "keyward/mock";
   *
   * const mock = await createMock();
   * mock.clock.advance("15m"); // Every session has now expired.
   * ```
   */
  advance(duration: number | string): void;
  /** Moves to a time, forward or back. */
  set(time: Instant): void;
  /** Stops following real time. */
  freeze(): void;
  /** Moves to the end of the wait instead of sleeping. Waits that overlap do not add up. */
  sleep(milliseconds: number): Promise<void>;
}

/** The time is `offset`, plus the real time unless frozen. */
export interface ClockState {
  frozen: boolean;
  offset: number;
}

export function mustBeInstant(name: string, time: unknown): number {
  const value = parseInstant(time);
  return typeof value === "number" ? value : misconfigured(`${name} ${value.problem}.`);
}

export function mustBeDuration(name: string, duration: unknown): number {
  const value = typeof duration === "string" ? parseDuration(duration) : duration;
  if (typeof value === "number" && value >= 0 && value <= LATEST) return Math.round(value);
  const why = isProblem(value) && value.code === "ambiguous" ? ` It ${value.problem}.` : "";
  return misconfigured(
    `${name} must be a number of milliseconds, 0 or more, or have a unit, as in "15m".${why}`,
  );
}

/** Lets other pending work run first. A message does this even under fake timers. */
function nextTurn(): Promise<void> {
  if (typeof MessageChannel !== "function") return Promise.resolve();
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

export function createClock(state: ClockState): MockClock {
  const now = () => (state.frozen ? state.offset : Date.now() + state.offset);
  function set(time: Instant): void {
    state.offset = mustBeInstant("The time", time) - (state.frozen ? 0 : Date.now());
  }
  return {
    now,
    set,
    advance(duration) {
      const step = mustBeDuration("The duration", duration);
      mustBeInstant("The time", now() + step);
      state.offset += step;
    },
    freeze() {
      Object.assign(state, { offset: now(), frozen: true });
    },
    async sleep(milliseconds) {
      const deadline = now() + milliseconds;
      await nextTurn();
      state.offset += Math.max(0, deadline - now());
    },
  };
}
