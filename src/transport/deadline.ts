import { TimeoutError } from "../errors/errors.js";

/** A longer delay overflows and fires at once. */
export const MAX_TIMER = 2 ** 31 - 1;

/** Ends a piece of work at its timeout or the caller's abort, whether or not the work cooperates. */
export class Deadline {
  readonly #controller = new AbortController();
  readonly #callerSignal: AbortSignal | null | undefined;
  readonly #timer: ReturnType<typeof setTimeout> | undefined;
  readonly #onAbort = () => this.#stop(this.#callerSignal?.reason);
  /** Told why the work was ended. */
  onStop?: (reason: unknown) => void;

  constructor(what: string, timeout: number, callerSignal?: AbortSignal | null) {
    callerSignal?.throwIfAborted();
    callerSignal?.addEventListener("abort", this.#onAbort);
    this.#callerSignal = callerSignal;
    const expire = () =>
      this.#stop(new TimeoutError(`${what} did not finish in ${timeout} ms. Try again, or raise timeout.`));
    if (timeout <= MAX_TIMER) this.#timer = setTimeout(expire, timeout);
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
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
    clearTimeout(this.#timer);
    this.#callerSignal?.removeEventListener("abort", this.#onAbort);
  }

  #stop(reason: unknown): void {
    this.release();
    this.onStop?.(reason);
    this.#controller.abort(reason);
  }
}

/** Stops waiting at an abort, and leaves the work running for whoever shares it. */
export async function untilAbort<Result>(
  work: Promise<Result>,
  signal: AbortSignal | null | undefined,
): Promise<Result> {
  if (!signal) return work;
  work.catch(() => {});
  const deadline = new Deadline("", Infinity, signal);
  return deadline.watch(work).finally(() => deadline.release());
}
