import type { MockClock } from "../../mock/clock.js";

export const RETRY_AFTER = 1000;
/** A timer can fire a little early. */
const LEEWAY = 20;

/** The second that a 429 asks for. The agent may spend it on the mock's clock, or on a real one. */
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
    return this.waited >= RETRY_AFTER - LEEWAY;
  }

  /** Takes the mock's clock to the end, where a frozen one would never get. */
  end(): void {
    this.clock.advance(Math.max(0, this.#start + RETRY_AFTER - this.clock.now()));
  }
}
