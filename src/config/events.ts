/** What every event about a request has. */
export interface AttemptEvent {
  /** The HTTP method. */
  method: string;
  /** The path, without the query. */
  path: string;
  /** Counts from 1 within one call. */
  attempt: number;
}

/** An attempt is about to be sent. */
export interface RequestEvent extends AttemptEvent {
  /** The kind of event. */
  type: "request";
}

/** An attempt was answered, with any status. */
export interface ResponseEvent extends AttemptEvent {
  /** The kind of event. */
  type: "response";
  /** The HTTP status. */
  status: number;
  /** The answer's `X-Request-Id`. */
  requestId: string | undefined;
  /** Milliseconds since the attempt began. */
  duration: number;
}

/** An attempt failed, and another will follow. */
export interface RetryEvent extends AttemptEvent {
  /** The kind of event. */
  type: "retry";
  /** The `code` of the failure. */
  code: string;
  /** Milliseconds until the next attempt. */
  wait: number;
}

/** The client has obtained a credential. */
export interface RenewalEvent {
  /** The kind of event. */
  type: "renewal";
  /** Why: the client had none yet, the old one was about to expire, or the old one got a 401. */
  reason: "first" | "expiring" | "rejected";
}

/** The events that `onEvent` receives. No event holds a header, a query, a body or a secret. */
export type ClientEvent = RequestEvent | ResponseEvent | RetryEvent | RenewalEvent;

/** Ignores errors from `onEvent`, so that a broken listener cannot fail a call that succeeded. */
export async function emit(
  onEvent: ((event: ClientEvent) => void) | undefined,
  event: ClientEvent,
): Promise<void> {
  try {
    await onEvent?.(event);
  } catch {}
}
