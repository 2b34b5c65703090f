import type { Settings } from "../config/settings.js";
import type { KeywardError } from "../errors/errors.js";
import type { Signal } from "./abort.js";
import type { Credential } from "./credential.js";

/** What a client sends through. */
export interface Link {
  settings: Settings;
  credential?: Credential;
}

/** One request, fixed before its first attempt so that every attempt sends the same. */
export interface Call {
  url: string;
  init: RequestInit & { method: string; headers: Record<string, string> };
  /** Any of them ends the call. */
  signals: Signal[];
  timeout?: number;
  retries?: number;
  /** What must not show in an error or event. */
  secrets: string[];
  /** Set for a host's route: which successful answers are handed on as they arrive. */
  streams?: "all" | "all but JSON";
  /** The `Request` that it was made from. Its signal follows the caller's only while it is held. */
  source?: Request;
  /** Sending it twice does no more than sending it once. */
  repeatable?: boolean;
  /** The same holds under another credential. */
  harmless?: boolean;
  /** It is safe to repeat only for this many milliseconds. */
  repeatWithin?: number;
  /** The code with which a repeat is refused because the first attempt worked. */
  doneIf?: string;
}

/** How an attempt ended. Without a response there is always an error. */
export interface Outcome {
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
