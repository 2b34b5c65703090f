import { queueTimeoutError } from "./errors.js";

/** A first-in, first-out counting semaphore. `acquire` rejects after waiting for `timeout` milliseconds. */
export class Semaphore {
  readonly #waiting = new Set<() => void>();
  #held = 0;

  constructor(
    private readonly size: number,
    private readonly timeout: number,
  ) {}

  get waiting(): number {
    return this.#waiting.size;
  }

  get hasCapacity(): boolean {
    return this.#held < this.size;
  }

  async acquire(): Promise<void> {
    if (this.hasCapacity) return void this.#held++;
    return new Promise((resolve, reject) => {
      const grant = () => resolve(clearTimeout(timer));
      const timer = setTimeout(() => {
        this.#waiting.delete(grant);
        reject(queueTimeoutError());
      }, this.timeout);
      this.#waiting.add(grant);
    });
  }

  release(): void {
    const [next] = this.#waiting;
    if (!next) return void this.#held--;
    this.#waiting.delete(next);
    next();
  }
}
