/** The headers of an answer that a host has begun. */
export type HostHeaders = Pick<Headers, "has" | "set" | "append">;

/** Each of these is a list, to which both sides can add. */
const LISTS: readonly string[] = ["set-cookie", "vary", "www-authenticate"];
/**
 * A mounted backend answers with secrets and verdicts, so its `no-store` is added to any `Cache-Control` of
 * the host's.
 */
export const MOUNTED_LISTS = [...LISTS, "cache-control"];

/**
 * Adds Keyward's headers, and never removes or overwrites the host's. The exception is `Content-Type`, since
 * the body is Keyward's.
 */
export function addHeaders(ours: Iterable<[string, string]>, theirs: HostHeaders, lists = LISTS): void {
  for (const [name, value] of ours) {
    if (lists.includes(name)) theirs.append(name, value);
    else if (name === "content-type" || !theirs.has(name)) theirs.set(name, value);
  }
}

/** What Node's `ServerResponse` has, and so Express's. */
export interface NodeHeaders {
  /** Reads a header. */
  getHeader(name: string): number | string | string[] | undefined;
  /** Sets a header. */
  setHeader(name: string, value: string | string[]): unknown;
}

export function nodeHeaders(response: NodeHeaders): HostHeaders {
  return {
    has: (name) => response.getHeader(name) !== undefined,
    set: (name, value) => response.setHeader(name, value),
    append(name, value) {
      const values = [response.getHeader(name) ?? [], value].flat().map(String);
      response.setHeader(name, name === "set-cookie" ? values : values.join(", "));
    },
  };
}
