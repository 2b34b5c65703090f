import type { OwnFetch } from "../../src/config/settings.js";
import { type Handle, type Incoming, isReply, toResponse } from "../http/exchange.js";

/** A value that `Headers` would take as it is. */
const PLAIN_VALUE = /^[!-~]([ -~]*[!-~])?$/;
const utf8 = new TextEncoder();

function readOnly(headers: Record<string, string>): Incoming["headers"] {
  const has = (name: string) => Object.hasOwn(headers, name);
  return { has, get: (name) => (has(name) ? (headers[name] as string) : null) };
}

/**
 * Carries the SDK's calls to Keyward's own routes with no `Request` or `Response`. On Node, making those is
 * most of a call, and loading them is a third of a cold start. The backend behind is the same.
 */
export function directFetch(handle: Handle<Incoming>): OwnFetch {
  return async (url, init) => {
    const { method, headers, body, signal } = init;
    const toRequest = () => new Request(url, init);
    if (!Object.values(headers).every((value) => PLAIN_VALUE.test(value)))
      return toResponse(await handle(toRequest()));

    const request: Incoming = {
      url,
      method,
      headers: readOnly(headers),
      signal,
      credentials: "same-origin",
      body: null,
      arrayBuffer: async () => utf8.encode((body as string | undefined) ?? "").buffer,
    };
    const answer = await handle(request, { toRequest });
    if (!isReply(answer)) return answer;
    const { status } = answer;
    const text = async () => answer.body ?? "";
    return { type: "default", status, ok: status < 300, headers: readOnly(answer.headers), body: null, text };
  };
}
