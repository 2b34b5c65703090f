import { UnavailableError } from "../../store/unavailable.js";

interface Waiter {
  resolve(): void;
  reject(error: Error): void;
}

/** Runs a few jobs at a time, taking from each client in turn. When it is full, the greediest client is refused. */
export class FairQueue {
  #running = 0;
  #waiting = 0;
  /** In the order of whose turn is next. */
  readonly #lines = new Map<string, Waiter[]>();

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
    else await new Promise<void>((resolve, reject) => this.#join(client, { resolve, reject }));
    try {
      return await job();
    } finally {
      this.#passOn();
    }
  }

  #join(client: string, waiter: Waiter): void {
    const own = this.#lines.get(client) ?? [];
    own.push(waiter);
    this.#lines.set(client, own);
    if (this.#waiting < this.maxWaiting) {
      this.#waiting++;
      return;
    }
    const longest = [...this.#lines.values()].reduce((a, b) => (b.length > a.length ? b : a), own);
    longest.pop()?.reject(new UnavailableError(this.refusal));
    if (own.length === 0) this.#lines.delete(client);
  }

  #passOn(): void {
    const [next] = this.#lines;
    if (!next) {
      this.#running--;
      return;
    }
    const [client, line] = next;
    this.#waiting--;
    line.shift()?.resolve();
    this.#lines.delete(client);
    if (line.length > 0) this.#lines.set(client, line);
  }
}
