import { TimeoutError } from "../errors/errors.js";
import { follow, type Signal, throwIfAborted } from "./abort.js";

/** A longer delay overflows and fires at once. */
export const MAX_TIMER = 2 ** 31 - 1;

/** Ends a piece of work at its timeout or a caller's abort, whether or not the work cooperates. */
export class Deadline {
  readonly #controller = new AbortController();
  readonly #unfollow: (() => void)[];
  #timer: ReturnType<typeof setTimeout> | undefined;
  #isReleased = false;
  /** Told why the work was ended. */
  onStop?: (reason: unknown) => void;

  constructor(signals: Signal[] = []) {
    throwIfAborted(signals);
    this.#unfollow = signals.map((signal) => follow(signal, (reason) => this.#stop(reason)));
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** Starts the timer, in place of any that runs. `problem` is the start of the error's message. */
  limit(timeout: number, problem = "The request did not finish"): this {
    clearTimeout(this.#timer);
    const expire = () =>
      this.#stop(new TimeoutError(`${problem} in ${timeout} ms. Try again, or raise timeout.`));
    this.#timer = timeout <= MAX_TIMER && !this.#isReleased ? setTimeout(expire, timeout) : undefined;
    return this;
  }

  watch<Result>(work: Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.onStop = reject;
      work.then(resolve, reject);
      this.signal.throwIfAborted();
    });
  }

  /** Whether the timer keeps the process alive. */
  hold(alive: boolean): void {
    this.#timer?.[alive ? "ref" : "unref"]?.();
  }

  release(): void {
    this.#isReleased = true;
    clearTimeout(this.#timer);
    for (const unfollow of this.#unfollow) unfollow();
  }

  #stop(reason: unknown): void {
    this.release();
    this.onStop?.(reason);
    this.#controller.abort(reason);
  }
}

/** Stops waiting at an abort, and leaves the work running for whoever shares it. */
export async function untilAbort<Result>(work: Promise<Result>, ...signals: Signal[]): Promise<Result> {
  if (!signals.some(Boolean)) return work;
  work.catch(() => {});
  const deadline = new Deadline(signals);
  return deadline.watch(work).finally(() => deadline.release());
}
