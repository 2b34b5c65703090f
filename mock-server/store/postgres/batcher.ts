import { setImmediate } from "node:timers";
import { tooSlow } from "./faults.js";

/** Fewer items than this are not worth a further round trip. */
const WORTH_A_BATCH = 24;

export interface BatchLimits {
  /** How many batches may be under way at once. */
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

/** Fails those at the head of a queue who have waited too long. */
export function dropLate<Item, Result>(queue: Waiter<Item, Result>[], timeout: number): void {
  const earliest = performance.now() - timeout;
  const inTime = queue.findIndex(({ since }) => since >= earliest);
  for (const { reject } of queue.splice(0, inTime < 0 ? queue.length : inTime)) reject(tooSlow());
}

/**
 * Shares a round trip among the callers who are waiting at one moment. Nobody joins a batch that has
 * been sent, so no answer is older than its question; and nobody waits for others to come.
 */
export class Batcher<Item, Result> {
  readonly #waiting: Waiter<Item, Result>[] = [];
  #underWay = 0;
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

  /** At the end of this turn of the event loop, when all who arrived in it have asked. */
  #schedule(): void {
    if (this.#scheduled || this.#waiting.length === 0 || this.#underWay === this.limits.concurrency) return;
    this.#scheduled = true;
    setImmediate(() => {
      this.#scheduled = false;
      dropLate(this.#waiting, this.limits.timeout);
      if (this.#waiting.length > 0) this.#sendBatch(this.#waiting.splice(0, this.#nextSize()));
      this.#schedule();
    });
  }

  /** A crowd is spread over the free places, so that the database works on one part while this process does on another. */
  #nextSize(): number {
    const { concurrency, size } = this.limits;
    const { length } = this.#waiting;
    const parts = Math.max(1, Math.min(concurrency - this.#underWay, Math.floor(length / WORTH_A_BATCH)));
    return Math.min(size, Math.ceil(length / parts));
  }

  async #sendBatch(batch: Waiter<Item, Result>[]): Promise<void> {
    this.#underWay++;
    try {
      const results = await this.send(batch.map(({ item }) => item));
      for (const [at, { resolve }] of batch.entries()) resolve(results[at] as Result);
    } catch (error) {
      for (const { reject } of batch) reject(error);
    }
    this.#underWay--;
    this.#schedule();
  }
}
