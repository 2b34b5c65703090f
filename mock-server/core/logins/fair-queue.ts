import { UnavailableError } from "../../store/unavailable.js";

interface Waiter {
  resolve(): void;
  reject(error: Error): void;
}

/**
 * Runs a few jobs at a time, round-robin by client. When it is full, the client with the most waiting jobs
 * loses one.
 */
export class FairQueue {
  #running = 0;
  #waiting = 0;
  /** In the order of whose turn is next. */
  readonly #queues = new Map<string, Waiter[]>();

  constructor(
    private readonly maxRunning: number,
    private readonly maxWaiting: number,
    private readonly refusal: string,
  ) {}

  get load(): { running: number; waiting: number } {
    return { running: this.#running, waiting: this.#waiting };
  }

  async run<Result>(client: string, job: () => Promise<Result>): Promise<Result> {
    if (this.#running < this.maxRunning) this.#running++;
    else await new Promise<void>((resolve, reject) => this.#enqueue(client, { resolve, reject }));
    try {
      return await job();
    } finally {
      this.#release();
    }
  }

  #enqueue(client: string, waiter: Waiter): void {
    const own = this.#queues.get(client) ?? [];
    own.push(waiter);
    this.#queues.set(client, own);
    if (this.#waiting < this.maxWaiting) {
      this.#waiting++;
      return;
    }
    const longest = [...this.#queues.values()].reduce((a, b) => (b.length > a.length ? b : a), own);
    longest.pop()?.reject(new UnavailableError(this.refusal));
    if (own.length === 0) this.#queues.delete(client);
  }

  #release(): void {
    const [next] = this.#queues;
    if (!next) {
      this.#running--;
      return;
    }
    const [client, queue] = next;
    this.#waiting--;
    queue.shift()?.resolve();
    this.#queues.delete(client);
    if (queue.length > 0) this.#queues.set(client, queue);
  }
}
