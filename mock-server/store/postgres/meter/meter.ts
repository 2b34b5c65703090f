import { setTimeout as sleep } from "node:timers/promises";
import { Batcher, dropLate, type Waiter } from "../batcher.js";
import type { Connections } from "../connections.js";
import type { Job } from "./jobs.js";
import { countAlone, covers, type Glimpse } from "./lone.js";
import { countTogether, DEFERRED } from "./round.js";

type Entry = Waiter<Job<unknown>, unknown>;

/** The most budgets in a batch, and the most jobs of each. */
const MAX_BUDGETS = 128;
const MAX_JOBS = 256;
/** How long a budget rests before it tries a locked row again, in milliseconds. */
const PAUSE = 5;
/** A unique violation, where another replica made a row first, and a deadlock with a replica of schema 1. */
const LOST_RACE = ["23505", "40P01"];

/**
 * Counts in batches. Each budget has a queue, and is in one batch at a time, so a flood on one costs
 * the others a single row. One whose row is locked leaves the batch, and waits by itself.
 */
export class Meter {
  readonly #connections: Connections;
  readonly #queues = new Map<string, Entry[]>();
  #glimpse: Glimpse | undefined;
  readonly #batches: Batcher<Entry[], boolean>;

  constructor(connections: Connections) {
    this.#connections = connections;
    const limits = { concurrency: 2, size: MAX_BUDGETS, timeout: connections.timeout };
    this.#batches = new Batcher(
      (queues) => serve(queues, (jobs) => countTogether(connections, jobs, false)),
      limits,
    );
  }

  get waiting(): number {
    return [...this.#queues.values()].reduce((sum, queue) => sum + queue.length, 0);
  }

  /** Offers the next job the row that its request has just read. */
  offer(glimpse: Glimpse): void {
    this.#glimpse = glimpse;
  }

  run<Result>(job: Job<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      const entry: Entry = { item: job, since: performance.now(), resolve, reject };
      const queue = this.#queues.get(job.budget);
      const glimpse = this.#glimpse && covers(this.#glimpse, job) ? this.#glimpse : undefined;
      this.#glimpse = undefined;
      if (queue) queue.push(entry);
      else this.#drain(job.budget, [entry], glimpse);
    });
  }

  async #drain(budget: string, queue: Entry[], glimpse: Glimpse | undefined): Promise<void> {
    const connections = this.#connections;
    this.#queues.set(budget, queue);
    if (glimpse && this.#queues.size === 1 && connections.hasRoom("wait"))
      await serve([queue], async ([job]) => [await countAlone(connections, job as Job<unknown>, glimpse)]);
    while (queue.length > 0) {
      // A queue that was too long in getting into a batch loses its late jobs below.
      let isBlocked = await this.#batches.add(queue).catch(() => false);
      // In the database, waiters are served in order, so a busy replica cannot starve another.
      if (isBlocked && connections.hasRoom("wait"))
        isBlocked = (await serve([queue], (jobs) => countTogether(connections, jobs, true)))[0] === true;
      if (isBlocked) await sleep(PAUSE);
      dropLate(queue, connections.timeout);
    }
    this.#queues.delete(budget);
  }
}

/** Answers the jobs at the head of each queue. Says for each whether some were put back. */
async function serve(
  queues: Entry[][],
  count: (jobs: Job<unknown>[]) => Promise<unknown[]>,
): Promise<boolean[]> {
  const taken = queues.map((queue) => queue.splice(0, MAX_JOBS));
  const entries = taken.flat();
  const jobs = entries.map(({ item }) => item);
  let results: unknown[];
  try {
    results = await count(jobs);
  } catch (error) {
    if (!LOST_RACE.includes((error as NodeJS.ErrnoException).code ?? "")) {
      for (const { reject } of entries) reject(error);
      return queues.map(() => false);
    }
    results = jobs.map(() => DEFERRED);
  }
  let at = 0;
  return taken.map((own, place) => {
    const deferred: Entry[] = [];
    for (const entry of own) {
      const result = results[at++];
      if (result === DEFERRED) deferred.push(entry);
      else entry.resolve(result);
    }
    queues[place]?.unshift(...deferred);
    return deferred.length > 0;
  });
}
