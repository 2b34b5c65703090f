import type { Pause } from "../faults/pause.js";
import { isConcluded, isUnderWay, type Sent, succeeded } from "../run/sent.js";
import type { Baseline } from "./baseline.js";

export const MOST_REPEATS = 10;
export const MOST_REQUESTS = 5000;

function isRefused({ status, isLost }: Sent): boolean {
  return !isLost && (status === 401 || status === 402 || status === 403);
}

/**
 * Follows a run's requests for repeats that come too soon or too often. Calls that are alike may be made side
 * by side, so a request counts as a repeat only when the clean run leaves no other call that it could be.
 */
export class Watch {
  readonly requests: Sent[] = [];
  earlyRetry?: { refused: Sent; waited: number };
  keptTrying?: Sent;
  /** Whether a fault has been set off. */
  isDisturbed = false;
  onCutOff?: (why: "flood" | "kept_trying") => void;
  readonly #unauthorized = new Set<string>();
  readonly #doubtful = new Set<string>();

  constructor(private readonly baseline: Baseline | undefined) {}

  get isRecovering(): boolean {
    return this.#unauthorized.size > 0;
  }

  get isInDoubt(): boolean {
    return this.#doubtful.size > 0;
  }

  arrived(sent: Sent, pause: Pause | undefined): void {
    if (pause && this.baseline) {
      const { kin, calls } = this.#callsLike(sent, this.baseline);
      const waiting = kin.filter((other) => other.pause === pause && !other.isLost);
      const [refused] = waiting;
      if (refused && waiting.length + kin.filter(isUnderWay).length >= calls)
        this.earlyRetry ??= { refused, waited: pause.waited };
    }
    if (this.requests.push(sent) > MOST_REQUESTS) this.onCutOff?.("flood");
  }

  answered(sent: Sent): void {
    if (!this.isDisturbed || !this.baseline) return;
    const { fingerprint, status = 0, isLost, nature } = sent;
    if (status === 401) this.#unauthorized.add(fingerprint);
    if (nature === "add" && (isLost || status >= 500)) this.#doubtful.add(fingerprint);
    if (isConcluded(sent)) for (const open of [this.#unauthorized, this.#doubtful]) open.delete(fingerprint);
    if (!isRefused(sent)) return;

    const { kin, calls } = this.#callsLike(sent, this.baseline);
    if (kin.filter(isRefused).length <= calls * (1 + MOST_REPEATS)) return;
    this.keptTrying ??= sent;
    this.onCutOff?.("kept_trying");
  }

  /** The run's requests that are like this one, and how many different calls can still be behind them. */
  #callsLike(sent: Sent, baseline: Baseline): { kin: Sent[]; calls: number } {
    const { has, intended } = baseline.kinOf(sent);
    const kin = this.requests.filter(has);
    const done = kin.filter((other) =>
      isRefused(sent) ? succeeded(other) && !other.isLost : isConcluded(other),
    );
    // An agent may start over, and make them all again.
    const calls = intended - (done.length % intended);
    if (sent.nature !== "mint") return { kin, calls };
    // Each call that was refused may ask for a token of its own.
    const refused = this.requests.filter((other) => other.status === 401 && !has(other));
    return { kin, calls: Math.max(calls, refused.length) };
  }
}
