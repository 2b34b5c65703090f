import { misconfigured } from "../errors/errors.js";
import { isLoopback } from "./loopback.js";

export function parseUrl(text: string, base?: string): URL | undefined {
  try {
    return new URL(text, base);
  } catch {
    return undefined;
  }
}

function unquote(given: unknown): string {
  return String(given ?? "")
    .trim()
    .replace(/^(["'])(.*)\1$/, "$2");
}

/** Error messages never include the value: it may hold a password, or be a key in the wrong variable. */
function readUrl(name: string, text: string, allowInsecureHttp?: boolean): URL {
  // Without a scheme it must look like a host, or a key put here by mistake would go out in a DNS query.
  const isBare = /^([a-z\d.-]+|\[[\da-f:]+\])(:\d+)?(\/|$)/i.test(text) && !text.startsWith("eyJ");
  const scheme = isLoopback(parseUrl(`http://${text}`)?.hostname ?? "") ? "http://" : "https://";
  const url = parseUrl(isBare ? scheme + text : text);
  if (!url || !/^https?:$/.test(url.protocol))
    misconfigured(`${name} must be a URL such as https://auth.example.com.`);
  if (url.username || url.password || url.search || url.hash)
    misconfigured(`${name} must have no user, password, query or fragment.`);

  if (url.protocol === "http:" && !isLoopback(url.hostname) && allowInsecureHttp !== true) {
    misconfigured(
      `${name} is plain HTTP, which exposes the credential. Use https, or set allowInsecureHttp.`,
    );
  }
  return url;
}

/** An origin and optional path, with no `/` or `/v1` at the end. */
export function readBaseUrl(given: string | URL | undefined, allowInsecureHttp?: boolean): string {
  const text = unquote(given) || misconfigured("Pass baseUrl, or set KEYWARD_API_URL.");
  const url = readUrl("baseUrl", text, allowInsecureHttp);
  return url.origin + url.pathname.replace(/\/*(\/v1\/*)?$/, "");
}

/** Returns normalised origins. A path is rejected, because it would look like a restriction but not be one. */
export function readOrigins(given: unknown = [], allowInsecureHttp?: boolean): string[] {
  if (!Array.isArray(given)) misconfigured('origins must be a list, such as ["https://tools.example.com"].');
  return given.map((entry, index) => {
    const name = `origins[${index}]`;
    const url = readUrl(name, unquote(entry), allowInsecureHttp);
    if (url.pathname !== "/" || /\*|%2a/i.test(url.hostname))
      misconfigured(`${name} must have no path or wildcard: it allows one whole origin.`);
    return url.origin;
  });
}
