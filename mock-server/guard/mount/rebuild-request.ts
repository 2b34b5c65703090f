type RequestParts = Pick<Request, "url" | "method" | "headers" | "signal">;

// Keeps each rebuilt Request alive for as long as its source signal. Node forwards an abort to a Request only
// until that is garbage collected, and a handler may hold only its `signal`. Nothing reads this map, and it
// is weak so that the requests are freed with the signal.
const derivedRequests = new WeakMap<AbortSignal, Request[]>();

/** A new request that is aborted when the one that it was made from is. */
export function rebuildRequest(
  { url, method, headers, signal }: RequestParts,
  body: BodyInit | null,
): Request {
  const request = new Request(url, { method, headers: [...headers], signal, body, ...{ duplex: "half" } });
  derivedRequests.set(signal, [...(derivedRequests.get(signal) ?? []), request]);
  return request;
}

/** A request with a body that was already read. It drops the headers that described the original encoding. */
export function withBody(
  { url, method, headers: given, signal }: RequestParts,
  body: BodyInit | null,
): Request {
  const headers = new Headers([...given]);
  for (const name of ["content-length", "content-encoding", "transfer-encoding"]) headers.delete(name);
  return rebuildRequest({ url, method, headers, signal }, body);
}
