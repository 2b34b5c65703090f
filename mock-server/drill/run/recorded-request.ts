import type { DrillFault } from "../faults/catalog.js";
import type { Pause } from "../faults/pause.js";
import type { RouteInfo } from "./route-info.js";

/** One request of a run. It holds no secret, header or body. */
export interface RecordedRequest extends RouteInfo {
  /** The operation and its occurrence, as in `createDataset#2`. */
  name: string;
  /** A hash of the method, path, query and body. */
  fingerprint: string;
  /** A hash of its `Idempotency-Key`. */
  idempotencyKey: string | undefined;
  /** Milliseconds into the run, by the mock's clock or the real one, whichever has gone further. */
  at: number;
  applicable: readonly DrillFault[];
  /** The fault that was injected, if it took effect. */
  fault?: DrillFault;
  /** What the mock answered. Undefined while it is being served, and if it never was. */
  status?: number;
  /** Whether the connection broke, so that the agent saw no answer. */
  isLost?: boolean;
  /** Whether the answer was a stored one, replayed for its `Idempotency-Key`. */
  isReplay?: boolean;
  /** For an injected 429, the wait that it asked for. */
  pause?: Pause;
}

export function succeeded({ status = 500 }: RecordedRequest): boolean {
  return status < 400;
}

/** Whether the agent got an answer that retrying, waiting or a fresh credential would not change. */
export function hasFinalAnswer({ status, isLost }: RecordedRequest): boolean {
  return !isLost && status !== undefined && status < 500 && status !== 429 && status !== 401;
}

export function isInFlight({ status, isLost }: RecordedRequest): boolean {
  return status === undefined && !isLost;
}
