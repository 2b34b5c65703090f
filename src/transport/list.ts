import { unexpectedResponse } from "../errors/api-errors.js";

/** One page of a list. */
export interface Page<Item> {
  /** The items. */
  data: Item[];
  /** The `cursor` of the next page, or null on the last. */
  next_cursor: string | null;
}

/**
 * What `list()` returns. Await it for one page, or iterate over it for every item. Nothing is sent until then.
 *
 * @example
 * ```ts
 * import { createClient } from "keyward";
 *
 * const { keys } = createClient();
 * const { data, next_cursor } = await keys.list({ limit: 10 });
 * for await (const key of keys.list()) console.log(key.name);
 * const everyKey = await keys.list().all();
 * ```
 */
export interface List<Item> extends Promise<Page<Item>>, AsyncIterable<Item> {
  /** Every item of every page. */
  all(): Promise<Item[]>;
}

export function createList<Item>(fetchPage: (cursor?: string) => Promise<Page<Item>>): List<Item> {
  let first: Promise<Page<Item>> | undefined;
  const firstPage = () => (first ??= fetchPage());

  async function* items(): AsyncGenerator<Item> {
    const seen = new Set<string>();
    for (let page = await firstPage(); ; page = await fetchPage(page.next_cursor)) {
      yield* page.data;
      if (!page.next_cursor) return;
      if (seen.has(page.next_cursor))
        throw unexpectedResponse(200, "repeats a cursor. Check for a cache that ignores queries.");
      seen.add(page.next_cursor);
    }
  }

  return {
    // biome-ignore lint/suspicious/noThenProperty: awaiting a list gives its first page
    then: (onPage, onError) => firstPage().then(onPage, onError),
    catch: (onError) => firstPage().catch(onError),
    finally: (onEnd) => firstPage().finally(onEnd),
    [Symbol.toStringTag]: "List",
    [Symbol.asyncIterator]: items,
    async all() {
      const all: Item[] = [];
      for await (const item of items()) all.push(item);
      return all;
    },
  };
}
