import { useLayoutEffect, useState } from "preact/hooks";

/** A value that lives outside any one component. */
export class Store<Value> {
  readonly #listeners = new Set<() => void>();

  constructor(private current: Value) {}

  get value(): Value {
    return this.current;
  }

  set(value: Value): void {
    this.current = value;
    for (const listener of this.#listeners) listener();
  }

  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }
}

/** The store's value, with a new render whenever it changes. */
export function useStore<Value>(store: Store<Value>): Value {
  const [, setRenders] = useState(0);
  useLayoutEffect(() => store.subscribe(() => setRenders((count) => count + 1)), [store]);
  return store.value;
}
