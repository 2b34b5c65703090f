import type { Pause } from "../faults/pause.js";
import { hasFinalAnswer, isInFlight, type RecordedRequest, succeeded } from "../run/recorded-request.js";
import type { Baseline } from "./baseline.js";

export const MAX_REPEATS = 10;
export const MAX_REQUESTS = 5000;

function isRefused({ status, isLost }: RecordedRequest): boolean {
  return !isLost && (status === 401 || status === 402 || status === 403);
}

/**
 * Records a run's requests, and detects retries that come too soon or too often. An agent may make identical
 * calls concurrently, so a request counts as a retry only if it cannot be another of the clean run's calls.
 */
export class RequestMonitor {
  readonly requests: RecordedRequest[] = [];
  earlyRetry?: { refused: RecordedRequest; waited: number };
  keptTrying?: RecordedRequest;
  hasInjectedFault = false;
  onCutOff?: (why: "flood" | "kept_trying") => void;
  readonly #unauthorized = new Set<string>();
  readonly #unconfirmedWrites = new Set<string>();

  constructor(private readonly baseline: Baseline | undefined) {}

  get isRecovering(): boolean {
    return this.#unauthorized.size > 0;
  }

  get hasUnconfirmedWrite(): boolean {
    return this.#unconfirmedWrites.size > 0;
  }

  arrived(recorded: RecordedRequest, pause: Pause | undefined): void {
    if (pause && this.baseline) {
      const { similar, calls } = this.#callsLike(recorded, this.baseline);
      const waiting = similar.filter((other) => other.pause === pause && !other.isLost);
      const [refused] = waiting;
      if (refused && waiting.length + similar.filter(isInFlight).length >= calls)
        this.earlyRetry ??= { refused, waited: pause.waited };
    }
    if (this.requests.push(recorded) > MAX_REQUESTS) this.onCutOff?.("flood");
  }

  answered(recorded: RecordedRequest): void {
    if (!this.hasInjectedFault || !this.baseline) return;
    const { fingerprint, status = 0, isLost, effect } = recorded;
    if (status === 401) this.#unauthorized.add(fingerprint);
    if (effect === "add" && (isLost || status >= 500)) this.#unconfirmedWrites.add(fingerprint);
    if (hasFinalAnswer(recorded))
      for (const open of [this.#unauthorized, this.#unconfirmedWrites]) open.delete(fingerprint);
    if (!isRefused(recorded)) return;

    const { similar, calls } = this.#callsLike(recorded, this.baseline);
    if (similar.filter(isRefused).length <= calls * (1 + MAX_REPEATS)) return;
    this.keptTrying ??= recorded;
    this.onCutOff?.("kept_trying");
  }

  /** The run's requests that are similar to this one, and how many distinct calls they can still belong to. */
  #callsLike(recorded: RecordedRequest, baseline: Baseline): { similar: RecordedRequest[]; calls: number } {
    const { has, intended } = baseline.similarTo(recorded);
    const similar = this.requests.filter(has);
    const done = similar.filter((other) =>
      isRefused(recorded) ? succeeded(other) && !other.isLost : hasFinalAnswer(other),
    );
    // An agent may start over, and make them all again.
    const calls = intended - (done.length % intended);
    if (recorded.effect !== "mint") return { similar, calls };
    // Each call that was refused may ask for a token of its own.
    const refused = this.requests.filter((other) => other.status === 401 && !has(other));
    return { similar, calls: Math.max(calls, refused.length) };
  }
}
