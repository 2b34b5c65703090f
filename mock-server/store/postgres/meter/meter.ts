import { setTimeout as sleep } from "node:timers/promises";
import { Batcher, rejectTimedOut, type Waiter } from "../batcher.js";
import type { Connections } from "../connections.js";
import { countBatch, DEFERRED } from "./count-batch.js";
import type { Job } from "./jobs.js";
import { type ActivitySnapshot, countOptimistically, isEnoughFor } from "./optimistic.js";

type Entry = Waiter<Job<unknown>, unknown>;

/** The most budgets in a batch, and the most jobs of each. */
const MAX_BUDGETS = 128;
const MAX_JOBS = 256;
/** How long to wait before trying a locked row again, in milliseconds. */
const RETRY_DELAY = 5;
/**
 * SQLSTATEs to retry: a unique violation (another replica inserted the row first) and a deadlock (with a
 * replica on schema 1).
 */
const LOST_RACE = ["23505", "40P01"];

/**
 * Runs counting jobs in batches. Each budget has a queue, which is in one batch at a time, so a flood on one
 * budget adds only one row to the batch. A queue whose row is locked leaves the batch and waits separately.
 */
export class Meter {
  readonly #connections: Connections;
  readonly #queues = new Map<string, Entry[]>();
  #snapshot: ActivitySnapshot | undefined;
  readonly #batcher: Batcher<Entry[], boolean>;

  constructor(connections: Connections) {
    this.#connections = connections;
    const limits = { concurrency: 2, size: MAX_BUDGETS, timeout: connections.timeout };
    this.#batcher = new Batcher(
      (queues) => runQueued(queues, (jobs) => countBatch(connections, jobs, false)),
      limits,
    );
  }

  get waiting(): number {
    return [...this.#queues.values()].reduce((sum, queue) => sum + queue.length, 0);
  }

  /** Remembers the row that a request has just read, so that the next job can count in it without a lock. */
  offerSnapshot(snapshot: ActivitySnapshot): void {
    this.#snapshot = snapshot;
  }

  run<Result>(job: Job<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      const entry: Entry = { item: job, since: performance.now(), resolve, reject };
      const queue = this.#queues.get(job.budget);
      const snapshot = this.#snapshot && isEnoughFor(this.#snapshot, job) ? this.#snapshot : undefined;
      this.#snapshot = undefined;
      if (queue) queue.push(entry);
      else this.#drain(job.budget, [entry], snapshot);
    });
  }

  async #drain(budget: string, queue: Entry[], snapshot: ActivitySnapshot | undefined): Promise<void> {
    const connections = this.#connections;
    this.#queues.set(budget, queue);
    if (snapshot && this.#queues.size === 1 && connections.hasCapacity("wait"))
      await runQueued([queue], async ([job]) => [
        await countOptimistically(connections, job as Job<unknown>, snapshot),
      ]);
    while (queue.length > 0) {
      // If the queue times out waiting for a batch, `rejectTimedOut` below rejects its overdue jobs.
      let isBlocked = await this.#batcher.add(queue).catch(() => false);
      // In the database, waiters are served in order, so a busy replica cannot starve another.
      if (isBlocked && connections.hasCapacity("wait"))
        isBlocked = (await runQueued([queue], (jobs) => countBatch(connections, jobs, true)))[0] === true;
      if (isBlocked) await sleep(RETRY_DELAY);
      rejectTimedOut(queue, connections.timeout);
    }
    this.#queues.delete(budget);
  }
}

/** Runs the jobs at the head of each queue. Returns, for each queue, whether any were deferred and put back. */
async function runQueued(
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
