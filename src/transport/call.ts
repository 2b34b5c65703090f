import type { Settings } from "../config/settings.js";
import type { KeywardError } from "../errors/errors.js";
import type { Signal } from "./abort.js";
import type { Credential } from "./credential.js";

/** What a client needs to send a request. */
export interface Transport {
  settings: Settings;
  credential?: Credential;
}

/** One request, fixed before its first attempt so that every attempt sends the same. */
export interface Call {
  url: string;
  init: RequestInit & { method: string; headers: Record<string, string> };
  /** An abort on any of them ends the call. */
  signals: Signal[];
  timeout?: number;
  retries?: number;
  /** What must not show in an error or event. */
  secrets: string[];
  /** Set for a host's route: which successful responses are streamed instead of buffered. */
  streams?: "all" | "all but JSON";
  /**
   * The `Request` that the call was made from. Kept because its signal stops following the caller's once the
   * `Request` is garbage collected.
   */
  source?: Request;
  /** Sending it twice has the same effect as sending it once, so it can be retried even if it may have run. */
  repeatable?: boolean;
  /** It is safe to send again even under another credential, where its idempotency key no longer applies. */
  repeatableAcrossCredentials?: boolean;
  /** It is safe to repeat only for this many milliseconds. */
  repeatWithin?: number;
  /**
   * The error code that, on a retry, means that an earlier attempt succeeded: `not_found` for a delete, say.
   */
  alreadyDoneCode?: string;
}

/** How an attempt ended. Without a response there is always an error. */
export interface AttemptResult {
  response?: Response;
  /** The body, for Keyward's own routes. */
  text?: string;
  error?: KeywardError;
  /** The request is known not to have left this machine. */
  unsent?: boolean;
}

/** A stream can be read once, so a request that carries one is never sent again. */
export function hasStreamBody({ init: { body } }: Call): boolean {
  return typeof body === "object" && body !== null && ("getReader" in body || Symbol.asyncIterator in body);
}
