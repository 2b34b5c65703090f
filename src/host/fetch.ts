import type { RequestOptions } from "../config/options.js";
import { checkOptions, type Settings } from "../config/settings.js";
import { misconfigured } from "../errors/errors.js";
import { readIdempotencyKey } from "../transport/arguments.js";
import type { Call, Transport } from "../transport/call.js";
import { send } from "../transport/send.js";
import { bodyOf, initOf, isRequest, readHeaders, readUrl, snapshot } from "./input.js";

/** `fetch`'s own options, and the SDK's. */
export interface FetchOptions extends RequestInit, RequestOptions {}

const METHOD = /^(?!(CONNECT|TRACE|TRACK)$)[\w!#$%&'*+.^`|~-]+$/;

/** Reads `fetch`'s arguments as `fetch` does: what the init sets wins over the `Request`. */
export async function toCall(
  settings: Settings,
  input: unknown,
  options?: FetchOptions | null,
): Promise<Call> {
  const source = isRequest(input) ? input : undefined;
  const given = Object.fromEntries(Object.entries(options ?? {}).filter(([, value]) => value !== undefined));
  const merged: FetchOptions = { ...(source && initOf(source)), ...given };
  const { signal = source?.signal, timeout, retries, idempotencyKey, ...init } = merged;
  checkOptions({ signal, timeout, retries });
  const url = readUrl(settings, source?.url ?? input);
  const method = String(init.method ?? "GET").toUpperCase();
  if (!METHOD.test(method)) misconfigured("method must be one that fetch can send, such as POST.");
  const headers = readHeaders(init.headers);
  if (idempotencyKey !== undefined) headers["idempotency-key"] = readIdempotencyKey(idempotencyKey);
  const body = snapshot(init.body) ?? (source && (await bodyOf(source)));
  if (body != null && /^(GET|HEAD)$/.test(method))
    misconfigured(`A ${method} cannot have a body. Set method.`);

  return {
    url,
    // `duplex` is what lets a stream be a body.
    init: { ...{ duplex: "half" }, ...init, method, headers, body },
    signals: [signal],
    timeout,
    retries,
    source,
    secrets: [],
    streams: "all but JSON",
    repeatable: "idempotency-key" in headers || /^(GET|HEAD|OPTIONS|PUT|DELETE)$/.test(method),
  };
}

/** Like `fetch`, resolves for any status, and throws only if there is no response. */
export async function sendToHost(transport: Transport, call: Call): Promise<Response> {
  if (transport.credential && ("authorization" in call.init.headers || "x-api-key" in call.init.headers))
    misconfigured(
      "The client sets the credential's header. For another identity use as(), and for another SDK fetcher().",
    );
  const { response, error } = await send(transport, call);
  if (!response) throw error;
  return response;
}

export async function fetchHost(
  transport: Transport,
  input: unknown,
  options?: FetchOptions,
): Promise<Response> {
  return sendToHost(transport, await toCall(transport.settings, input, options));
}
