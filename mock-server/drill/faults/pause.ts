import type { MockClock } from "../../mock/clock.js";

export const RETRY_AFTER = 1000;
/** A timer can fire a little early. */
const TIMER_TOLERANCE = 20;

/**
 * The one-second wait that an injected 429 asks for. The agent may wait on the mock's clock or in real time.
 */
export class Pause {
  readonly #realStart = performance.now();
  readonly #start: number;

  constructor(private readonly clock: MockClock) {
    this.#start = clock.now();
  }

  get waited(): number {
    return Math.max(performance.now() - this.#realStart, this.clock.now() - this.#start);
  }

  get isOver(): boolean {
    return this.waited >= RETRY_AFTER - TIMER_TOLERANCE;
  }

  /** Advances the mock's clock to the end of the wait, which a frozen clock would never reach by itself. */
  end(): void {
    this.clock.advance(Math.max(0, this.#start + RETRY_AFTER - this.clock.now()));
  }
}
