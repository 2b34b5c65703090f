import type { Verdict } from "../../../src/generated/models.js";
import type { Attempt } from "../../core/access/attempt.js";
import type { ScopeCatalog } from "../../core/access/scopes.js";
import { type Refusal, refusal } from "../../core/refusal.js";

/** Where a guard gets its verdicts: the backend at hand, or one across the network. */
export interface Verifier {
  verify(attempt: Attempt): Promise<Verdict>;
  newRequestId(): string;
  /** The known scopes, if they can be known here. */
  scopes?: ScopeCatalog;
  /** The host's `onError`. It never throws. */
  onError(error: unknown, requestId?: string): void;
  /** The address of the backend behind. A request to a loopback address can stand in for one that was not set. */
  publicUrl(requestUrl?: string): string | undefined;
}

/** Tells the host of a fault that came before any verdict, and gives what to answer. */
export function reportHostError(verifier: Verifier, error: unknown, requestId: string): Refusal {
  verifier.onError(error, requestId);
  return refusal("internal", "The server failed. Report the request id if it goes on.");
}
