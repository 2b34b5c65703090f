import type { ErrorCode } from "../../src/generated/models.js";

/** What a log may learn of a request. It is filled in while the request is served. */
export interface Sighting {
  requestId: string;
  credentialId: string | null;
  tenantId: string | null;
  code: ErrorCode | null;
  operation?: string | null;
}

// Keyed by the request, which is all that reaches a guard or a backend deep inside a host's app.
const watchers = new WeakMap<Request, (sighting: Sighting) => void>();

/** `watcher` is called when a backend or a guard takes up this request. */
export function watch(request: Request, watcher: (sighting: Sighting) => void): void {
  watchers.set(request, watcher);
}

export function tellWatcher(request: Request, sighting: Sighting): void {
  watchers.get(request)?.(sighting);
}

/** Marks `copy` as the same request as `original`, and returns it. */
export function inPlaceOf(original: Request, copy: Request): Request {
  const watcher = watchers.get(original);
  if (watcher) watchers.set(copy, watcher);
  return copy;
}
