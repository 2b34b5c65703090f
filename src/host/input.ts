import { parseUrl } from "../config/base-url.js";
import type { Settings } from "../config/settings.js";
import { misconfigured } from "../errors/errors.js";
import { scrub } from "../errors/redact.js";

/** The options that a `Request` carries, with their default values. */
const REQUEST_DEFAULTS = {
  cache: "default",
  credentials: "same-origin",
  integrity: "",
  keepalive: false,
  mode: "cors",
  redirect: "follow",
  referrer: "about:client",
  referrerPolicy: "",
};

/** Duck-typed, because the `Request` may come from another realm or another copy of undici. */
export function isRequest(input: unknown): input is Request {
  return typeof Object(input).url === "string" && "arrayBuffer" in Object(input);
}

export function readUrl({ baseUrl, origins }: Settings, target: unknown): string {
  if (typeof target !== "string" && typeof Object(target).href !== "string")
    misconfigured("The path must be a string, a URL or a Request.");
  const text = String(target).trim();
  const isAbsolute = /^([a-z][a-z\d+.-]*:|[/\\]{2})/i.test(text);
  const url = parseUrl(isAbsolute ? text : `${baseUrl}/${text.replace(/^\//, "")}`, baseUrl);
  if (!url || url.username || url.password) misconfigured("The URL must be whole, with no user or password.");
  if (!origins.includes(url.origin) || url.protocol === "blob:")
    misconfigured(
      `The credential does not go to ${scrub(url.origin)}. Pass a path, or list that in origins.`,
    );
  if (/(^|[/\\])(\.|%2e){1,2}([/\\]|$)/i.test(text.replace(/[?#].*|[\t\n\r]/gs, "")))
    misconfigured('A path must have no "." or ".." segment.');
  return url.href;
}

export function readHeaders(given: HeadersInit | undefined): Record<string, string> {
  try {
    return Object.fromEntries(new Headers(given));
  } catch {
    // The native error message would include the header's value.
    return misconfigured("A header has a character that HTTP does not allow.");
  }
}

/** Converts a `Request` to a `RequestInit`, without its body and signal. */
export function initOf(request: Request): RequestInit {
  const set = Object.entries(REQUEST_DEFAULTS).flatMap(([name, fallback]) => {
    const value = request[name as keyof typeof REQUEST_DEFAULTS] ?? fallback;
    return value === fallback || value === "navigate" ? [] : [[name, value]];
  });
  return { ...Object.fromEntries(set), method: request.method, headers: request.headers };
}

/** A `Request`'s body: as bytes, which can be sent again, unless it was made from a stream. */
export function bodyOf(request: Request): Promise<ArrayBuffer> | Request["body"] {
  if (request.bodyUsed || request.body?.locked) misconfigured("The Request's body has been read already.");
  if (request.body === null || /^(GET|HEAD)$/.test(request.method)) return null;
  if (!(request instanceof Request)) return (request as Request).arrayBuffer();
  try {
    // The Fetch standard rejects `no-cors` for a body made from a stream, which is the only way to detect
    // one.
    return new Request(request, { method: "POST", mode: "no-cors", signal: null }).arrayBuffer();
  } catch {
    return request.body ?? request.arrayBuffer();
  }
}

/** Copies a mutable body so that, as with `fetch`, later changes to it do not affect what is sent. */
export function snapshot(body: RequestInit["body"]): RequestInit["body"] {
  if (body instanceof ArrayBuffer) return body.slice(0);
  if (ArrayBuffer.isView(body)) return new Uint8Array(body.buffer, body.byteOffset, body.byteLength).slice();
  if (body instanceof URLSearchParams) return new URLSearchParams(body);
  if (!(body instanceof FormData)) return body;
  const copy = new FormData();
  for (const [name, value] of body) copy.append(name, value);
  return copy;
}
