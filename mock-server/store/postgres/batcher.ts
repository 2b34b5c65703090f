import { setImmediate } from "node:timers";
import { queueTimeoutError } from "./errors.js";

/** A backlog is split only into batches of at least this size. A smaller one is not worth a round trip. */
const MIN_SPLIT_SIZE = 24;

export interface BatchLimits {
  /** How many batches may be in flight at once. */
  concurrency: number;
  /** The most items in one batch. */
  size: number;
  /** How long an item may wait to be sent, in milliseconds. */
  timeout: number;
}

export interface Waiter<Item, Result> {
  item: Item;
  since: number;
  resolve(result: Result): void;
  reject(error: unknown): void;
}

/** Removes and rejects the waiters at the head of a queue that have waited longer than `timeout`. */
export function rejectTimedOut<Item, Result>(queue: Waiter<Item, Result>[], timeout: number): void {
  const earliest = performance.now() - timeout;
  const inTime = queue.findIndex(({ since }) => since >= earliest);
  for (const { reject } of queue.splice(0, inTime < 0 ? queue.length : inTime)) reject(queueTimeoutError());
}

/**
 * Shares one round trip among the callers that are waiting at the same moment. An item never joins a batch
 * that was already sent, so its result is never stale. There is no delay to let a batch fill.
 */
export class Batcher<Item, Result> {
  readonly #waiting: Waiter<Item, Result>[] = [];
  #inFlight = 0;
  #scheduled = false;

  /** `send` gives one result for each item, in order. */
  constructor(
    private readonly send: (items: Item[]) => Promise<Result[]>,
    private readonly limits: BatchLimits,
  ) {}

  get waiting(): number {
    return this.#waiting.length;
  }

  add(item: Item): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ item, since: performance.now(), resolve, reject });
      this.#schedule();
    });
  }

  /** Sends at the end of this turn of the event loop, so that all calls made during it share the batch. */
  #schedule(): void {
    if (this.#scheduled || this.#waiting.length === 0 || this.#inFlight === this.limits.concurrency) return;
    this.#scheduled = true;
    setImmediate(() => {
      this.#scheduled = false;
      rejectTimedOut(this.#waiting, this.limits.timeout);
      if (this.#waiting.length > 0) this.#sendBatch(this.#waiting.splice(0, this.#nextSize()));
      this.#schedule();
    });
  }

  /**
   * A backlog is split over the free slots, so that the database works on one batch while this process
   * handles another.
   */
  #nextSize(): number {
    const { concurrency, size } = this.limits;
    const { length } = this.#waiting;
    const parts = Math.max(1, Math.min(concurrency - this.#inFlight, Math.floor(length / MIN_SPLIT_SIZE)));
    return Math.min(size, Math.ceil(length / parts));
  }

  async #sendBatch(batch: Waiter<Item, Result>[]): Promise<void> {
    this.#inFlight++;
    try {
      const results = await this.send(batch.map(({ item }) => item));
      for (const [at, { resolve }] of batch.entries()) resolve(results[at] as Result);
    } catch (error) {
      for (const { reject } of batch) reject(error);
    }
    this.#inFlight--;
    this.#schedule();
  }
}
