import { TimeoutError } from "../errors/errors.js";
import { type Signal, subscribeToAbort, throwIfAborted } from "./abort.js";

/** The longest delay that `setTimeout` accepts. A longer one overflows and fires at once. */
export const MAX_TIMER = 2 ** 31 - 1;

/** Ends a piece of work at its timeout or a caller's abort, whether or not the work cooperates. */
export class Deadline {
  readonly #controller = new AbortController();
  readonly #unsubscribers: (() => void)[];
  #timer: ReturnType<typeof setTimeout> | undefined;
  #isReleased = false;
  /** Called with the reason at a timeout or an abort. */
  onStop?: (reason: unknown) => void;

  constructor(signals: Signal[] = []) {
    throwIfAborted(signals);
    this.#unsubscribers = signals.map((signal) => subscribeToAbort(signal, (reason) => this.#stop(reason)));
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** Starts or restarts the timer. `problem` is the start of the timeout's error message. */
  limit(timeout: number, problem = "The request did not finish"): this {
    clearTimeout(this.#timer);
    const expire = () =>
      this.#stop(new TimeoutError(`${problem} in ${timeout} ms. Try again, or raise timeout.`));
    this.#timer = timeout <= MAX_TIMER && !this.#isReleased ? setTimeout(expire, timeout) : undefined;
    return this;
  }

  race<Result>(work: Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.onStop = reject;
      work.then(resolve, reject);
      this.signal.throwIfAborted();
    });
  }

  /** Whether the timer keeps the process alive. */
  keepProcessAlive(alive: boolean): void {
    this.#timer?.[alive ? "ref" : "unref"]?.();
  }

  release(): void {
    this.#isReleased = true;
    clearTimeout(this.#timer);
    for (const unsubscribe of this.#unsubscribers) unsubscribe();
  }

  #stop(reason: unknown): void {
    this.release();
    this.onStop?.(reason);
    this.#controller.abort(reason);
  }
}

/** Stops waiting at an abort, but does not cancel the work, because other calls may share it. */
export async function untilAbort<Result>(work: Promise<Result>, ...signals: Signal[]): Promise<Result> {
  if (!signals.some(Boolean)) return work;
  work.catch(() => {});
  const deadline = new Deadline(signals);
  return deadline.race(work).finally(() => deadline.release());
}
