import { checkOptions } from "../config/settings.js";
import { ApiError } from "../errors/api-errors.js";
import { ConnectionError } from "../errors/errors.js";
import { throwIfAborted } from "../transport/abort.js";
import type { Transport } from "../transport/call.js";
import { sendToHost, toCall } from "./fetch.js";

/** The options of `fetcher`. Most SDKs retry and time out by themselves, and two layers of retries multiply. */
export interface FetcherOptions {
  /** How many times to retry a transient failure. Default 0. */
  retries?: number;
  /** Milliseconds for each attempt, up to its last byte. Default: no limit. */
  timeout?: number;
}

/**
 * Turns an `ApiError`, such as a refused renewal, into a `Response`. If it were thrown, the other SDK would
 * take it for a network error and retry.
 */
function errorToResponse({ status, code, message, requestId, retryAfterSeconds }: ApiError): Response {
  const headers = new Headers();
  if (retryAfterSeconds !== undefined) headers.set("retry-after", String(retryAfterSeconds));
  return Response.json({ status, code, message, request_id: requestId }, { status, headers });
}

export function createFetcher({ settings, credential }: Transport, options: FetcherOptions = {}) {
  checkOptions(options, ["retries", "timeout"]);
  const { retries = 0, timeout = Infinity } = options;
  const transport = { settings, credential: credential && { ...credential, isKey: false } };

  return async (input: string | URL | Request, init?: RequestInit): Promise<Response> => {
    const call = await toCall(settings, input, { ...init, retries, timeout });
    delete call.init.headers.authorization;
    delete call.init.headers["x-api-key"];
    try {
      return await sendToHost(transport, { ...call, streams: "all" });
    } catch (error) {
      throwIfAborted(call.signals);
      if (error instanceof ApiError && error.status >= 400 && error.status < 600)
        return errorToResponse(error);
      // Other SDKs recognise a retryable network error by this class and message.
      throw error instanceof ConnectionError ? new TypeError("fetch failed", { cause: error }) : error;
    }
  };
}
