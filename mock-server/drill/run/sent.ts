import type { DrillFault } from "../faults/catalog.js";
import type { Pause } from "../faults/pause.js";
import type { Target } from "./target.js";

/** One request of a run. It holds no secret, header or body. */
export interface Sent extends Target {
  /** The operation and its occurrence, as in `createDataset#2`. */
  name: string;
  /** A hash of the method, path, query and body. */
  fingerprint: string;
  /** A hash of its `Idempotency-Key`. */
  idempotencyKey: string | undefined;
  /** Milliseconds into the run, by the mock's clock or the real one, whichever has gone further. */
  at: number;
  applicable: readonly DrillFault[];
  /** The fault that struck it. */
  fault?: DrillFault;
  /** What the mock answered. Undefined while it is being served, and if it never was. */
  status?: number;
  /** Whether the connection broke, so that the agent saw no answer. */
  isLost?: boolean;
  /** Whether the answer was one kept for its `Idempotency-Key`. */
  isReplay?: boolean;
  /** For a 429 of the drill's making, the wait that it asked for. */
  pause?: Pause;
}

export function succeeded({ status = 500 }: Sent): boolean {
  return status < 400;
}

/** Whether the agent was told something that no repeat, wait or fresh credential would change. */
export function isConcluded({ status, isLost }: Sent): boolean {
  return !isLost && status !== undefined && status < 500 && status !== 429 && status !== 401;
}

export function isUnderWay({ status, isLost }: Sent): boolean {
  return status === undefined && !isLost;
}
