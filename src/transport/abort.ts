export type Signal = AbortSignal | null | undefined;

const followers = /* @__PURE__ */ new WeakMap<AbortSignal, Set<(reason: unknown) => void>>();

/** An older or imitated signal has no `reason`. */
function reasonOf({
  reason = new DOMException("The call was aborted.", "AbortError"),
}: AbortSignal): unknown {
  return reason;
}

function tellFollowers(event: Event): void {
  const signal = event.target as AbortSignal;
  for (const follower of followers.get(signal) ?? []) follower(reasonOf(signal));
}

export function throwIfAborted(signals: Signal[]): void {
  for (const signal of signals) if (signal?.aborted) throw reasonOf(signal);
}

/** All calls share one listener on a signal, because Node warns at the eleventh. Returns the way to stop following. */
export function follow(signal: Signal, onAbort: (reason: unknown) => void): () => void {
  if (!signal) return () => {};
  const all = followers.get(signal) ?? new Set();
  followers.set(signal, all.add(onAbort));
  if (all.size === 1) signal.addEventListener("abort", tellFollowers);
  return () => {
    if (all.delete(onAbort) && all.size === 0) signal.removeEventListener("abort", tellFollowers);
  };
}
