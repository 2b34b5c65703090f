type RequestParts = Pick<Request, "url" | "method" | "headers" | "signal">;

// Node's Request follows a signal only while the Request lives, and a handler may keep nothing but its `signal`.
const followers = new WeakMap<AbortSignal, Request[]>();

/** A new request that is aborted when the one that it was made from is. */
export function rebuildRequest(
  { url, method, headers, signal }: RequestParts,
  body: BodyInit | null,
): Request {
  const request = new Request(url, { method, headers: [...headers], signal, body, ...{ duplex: "half" } });
  followers.set(signal, [...(followers.get(signal) ?? []), request]);
  return request;
}

/** A request with a body that the host has read and kept. The headers that described it on the wire go. */
export function withBody(
  { url, method, headers: given, signal }: RequestParts,
  body: BodyInit | null,
): Request {
  const headers = new Headers([...given]);
  for (const name of ["content-length", "content-encoding", "transfer-encoding"]) headers.delete(name);
  return rebuildRequest({ url, method, headers, signal }, body);
}
