import { queueTimeoutError } from "./errors.js";

/**
 * A mutex for each lock name, within this process. Waiting here takes no connection, so a burst of one
 * tenant's changes cannot fill the pool. The database's locks are what make changes correct.
 */
export class KeyedMutex {
  /** Resolves when everyone who has asked for a lock so far is done with it. */
  readonly #tails = new Map<string, Promise<unknown>>();
  waiting = 0;

  constructor(private readonly timeout: number) {}

  async run<Result>(locks: readonly string[], work: () => Promise<Result>): Promise<Result> {
    const ahead = locks.flatMap((lock) => this.#tails.get(lock) ?? []);
    let finish = () => {};
    const tail = Promise.all([...ahead, new Promise<void>((resolve) => (finish = resolve))]).then(() => {
      for (const lock of locks) if (this.#tails.get(lock) === tail) this.#tails.delete(lock);
    });
    for (const lock of locks) this.#tails.set(lock, tail);
    try {
      if (ahead.length > 0) await this.#waitFor(ahead);
      return await work();
    } finally {
      finish();
    }
  }

  #waitFor(ahead: Promise<unknown>[]): Promise<void> {
    this.waiting++;
    return new Promise<void>((resolve, reject) => {
      const timer = setTimeout(() => reject(queueTimeoutError()), this.timeout);
      Promise.all(ahead).then(() => resolve(clearTimeout(timer)));
    }).finally(() => this.waiting--);
  }
}
