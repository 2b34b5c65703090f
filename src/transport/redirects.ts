import { parseUrl } from "../config/base-url.js";
import type { Settings } from "../config/settings.js";
import { unexpectedResponse } from "../errors/api-errors.js";
import { type Call, hasStreamBody } from "./call.js";

const REDIRECTS = [301, 302, 303, 307, 308];
const BODY_HEADERS = /^content-(type|length|encoding|language|location)$/;
const ORIGIN_HEADERS = /^(cookie|host|proxy-authorization)$/;

/** Percent-encodes non-ASCII bytes: a header is read as Latin-1, but a `Location` is meant as UTF-8. */
function escapeBytes(location: string): string {
  return location.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
}

/**
 * The next call to make if the response is a redirect. Redirects are followed manually, because `fetch` would
 * forward `X-API-Key` and the body to any origin.
 */
export function nextRedirect(
  { origins }: Settings,
  call: Call,
  response: Response,
  hops: number,
): Call | undefined {
  const { url, init, streams: isForHost } = call;
  const { status } = response;
  // A browser hides the status and the target.
  const location = REDIRECTS.includes(status) ? response.headers.get("location") : null;
  if ((location === null && response.type !== "opaqueredirect") || init.redirect === "manual")
    return undefined;

  response.body?.cancel().catch(() => {});
  const next = location === null ? undefined : parseUrl(escapeBytes(location), url);
  const leavesOrigin = next?.origin !== new URL(url).origin;
  const becomesGet =
    status === 303 ? !/^(GET|HEAD)$/.test(init.method) : status < 307 && init.method === "POST";
  // Keyward's own routes are stricter: their bodies can hold passwords, and they never redirect a write to a
  // GET.
  const isAllowed = isForHost
    ? origins.includes(next?.origin ?? "") && hops < 20 && (becomesGet || !hasStreamBody(call))
    : !leavesOrigin && hops < 5 && !becomesGet;
  if (!next || !isAllowed || init.redirect === "error")
    throw unexpectedResponse(
      status,
      "is a redirect that is not safe to follow. Set baseUrl to the final address.",
    );

  const kept = Object.entries(init.headers).filter(
    ([name]) => !(becomesGet && BODY_HEADERS.test(name)) && !(leavesOrigin && ORIGIN_HEADERS.test(name)),
  );
  const asGet = becomesGet && { method: "GET", body: null };
  return { ...call, url: next.href, init: { ...init, ...asGet, headers: Object.fromEntries(kept) } };
}
