import type { Verdict } from "../../../src/generated/models.js";
import type { Attempt } from "../../core/access/attempt.js";
import type { ScopeCatalog } from "../../core/access/scopes.js";
import { type Refusal, refusal } from "../../core/refusal.js";

/** Where a guard gets its verdicts: a backend in this process, or one across the network. */
export interface Verifier {
  verify(attempt: Attempt): Promise<Verdict>;
  newRequestId(): string;
  /** The known scopes, if they can be known here. */
  scopes?: ScopeCatalog;
  /** The host's `onError`. It never throws. */
  onError(error: unknown, requestId?: string): void;
  /** The backend's public URL. If none was set, the origin of a request to a loopback address is used. */
  publicUrl(requestUrl?: string): string | undefined;
}

/** Reports an error that came before verification to the host's `onError`, and returns the 500 refusal. */
export function reportHostError(verifier: Verifier, error: unknown, requestId: string): Refusal {
  verifier.onError(error, requestId);
  return refusal("internal", "The server failed. Report the request id if it goes on.");
}
