import { useEffect, useState } from "preact/hooks";
import type { List } from "../../../src/index.js";
import { withAuthErrorHandling } from "./session.js";
import { Store, useStore } from "./store.js";

/** The largest page that the server gives. */
export const LARGEST_PAGE = { limit: 1000 };
/** The most items to load from a list that a screen needs in full. */
export const MAX_ITEMS = 10_000;

export interface Loadable<Data> {
  /** The last result, kept while the next loads so that nothing jumps and the focus stays put. */
  data?: Data;
  error?: unknown;
  isLoading: boolean;
}

const revision = new Store(0);

/** Loads everything on screen again. */
export function reload(): void {
  revision.set(revision.value + 1);
}

/** Calls `load` on mount, when `input` changes, and on `reload`. The result of an outdated call is ignored. */
export function useLoad<Data>(load: () => Promise<Data>, input?: unknown): Loadable<Data> {
  const [state, setState] = useState<Loadable<Data>>({ isLoading: true });
  const currentRevision = useStore(revision);
  useEffect(() => {
    let isCurrent = true;
    setState(({ data }) => ({ data, isLoading: true }));
    withAuthErrorHandling(load).then(
      (data) => isCurrent && setState({ data, isLoading: false }),
      (error) => isCurrent && setState(({ data }) => ({ data, error, isLoading: false })),
    );
    return () => {
      isCurrent = false;
    };
  }, [input, currentRevision]);
  return state;
}

/** A list's items, up to `MAX_ITEMS`. */
export async function collectItems<Item>(list: List<Item>): Promise<Item[]> {
  const items: Item[] = [];
  for await (const item of list) if (items.push(item) === MAX_ITEMS) break;
  return items;
}
