export type Signal = AbortSignal | null | undefined;

/**
 * The handlers of every call in flight on a signal. They share one listener, because Node warns of a leak
 * above ten. This cannot be an argument: unrelated calls, even from different clients, have only the
 * caller's signal in common. It is weak so that it never keeps a signal alive.
 */
const abortHandlers = /* @__PURE__ */ new WeakMap<AbortSignal, Set<(reason: unknown) => void>>();

/** An older or polyfilled signal has no `reason`. */
function reasonOf({
  reason = new DOMException("The call was aborted.", "AbortError"),
}: AbortSignal): unknown {
  return reason;
}

function dispatchAbort(event: Event): void {
  const signal = event.target as AbortSignal;
  for (const handler of abortHandlers.get(signal) ?? []) handler(reasonOf(signal));
}

export function throwIfAborted(signals: Signal[]): void {
  for (const signal of signals) if (signal?.aborted) throw reasonOf(signal);
}

/** Calls `onAbort` when the signal aborts. Returns a function that unsubscribes. */
export function subscribeToAbort(signal: Signal, onAbort: (reason: unknown) => void): () => void {
  if (!signal) return () => {};
  const handlers = abortHandlers.get(signal) ?? new Set();
  abortHandlers.set(signal, handlers.add(onAbort));
  if (handlers.size === 1) signal.addEventListener("abort", dispatchAbort);
  return () => {
    if (handlers.delete(onAbort) && handlers.size === 0) signal.removeEventListener("abort", dispatchAbort);
  };
}
