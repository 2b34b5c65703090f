import { misconfigured } from "../errors/errors.js";
import { isLoopback } from "./loopback.js";

export function parseUrl(text: string, base?: string): URL | undefined {
  try {
    return new URL(text, base);
  } catch {
    return undefined;
  }
}

/**
 * An origin and optional path, with no `/` or `/v1` at the end.
 * The value is never repeated in a message: it may hold a password, or be a key in the wrong variable.
 */
export function readBaseUrl(given: string | URL | undefined, allowInsecureHttp?: boolean): string {
  const text = String(given ?? "")
    .trim()
    .replace(/^(["'])(.*)\1$/, "$2");
  if (!text) misconfigured("Pass baseUrl, or set KEYWARD_API_URL.");

  // Without a scheme it must look like a host, or a key put here by mistake would go out in a DNS query.
  const isBare = /^([a-z\d.-]+|\[[\da-f:]+\])(:\d+)?(\/|$)/i.test(text) && !text.startsWith("eyJ");
  const scheme = isLoopback(parseUrl(`http://${text}`)?.hostname ?? "") ? "http://" : "https://";
  const url = parseUrl(isBare ? scheme + text : text);
  if (!url || !/^https?:$/.test(url.protocol))
    misconfigured("baseUrl must be a URL such as https://auth.example.com.");
  if (url.username || url.password || url.search || url.hash)
    misconfigured("baseUrl must have no user, password, query or fragment.");

  if (url.protocol === "http:" && !isLoopback(url.hostname) && allowInsecureHttp !== true) {
    misconfigured(
      "baseUrl is plain HTTP, which exposes the credential. Use https, or set allowInsecureHttp.",
    );
  }
  return url.origin + url.pathname.replace(/\/*(\/v1\/*)?$/, "");
}
