import type { ErrorCode } from "../../src/generated/models.js";

/** What a log may learn of a request. It is filled in while the request is served. */
export interface LogContext {
  requestId: string;
  credentialId: string | null;
  tenantId: string | null;
  code: ErrorCode | null;
  operation?: string | null;
}

// A WeakMap and not an argument, because the host's own code stands between the server that logs a request
// and the guard or backend that serves it, and passes on only the `Request`.
const listeners = new WeakMap<Request, (context: LogContext) => void>();

/** `listener` is called when a backend or a guard starts to serve this request. */
export function onLogContext(request: Request, listener: (context: LogContext) => void): void {
  listeners.set(request, listener);
}

export function shareLogContext(request: Request, context: LogContext): void {
  listeners.get(request)?.(context);
}

/** Marks `copy` as the same request as `original`, and returns it. */
export function copyLogListener(original: Request, copy: Request): Request {
  const listener = listeners.get(original);
  if (listener) listeners.set(copy, listener);
  return copy;
}
