import type { Settings } from "../config/settings.js";
import { errorFromFetch, neverConnected } from "../errors/from-fetch.js";
import { errorFromResponse } from "../errors/from-response.js";
import { throwIfAborted } from "./abort.js";
import { streamResponse, watchUpload, withBody } from "./body.js";
import { type AttemptResult, type Call, hasStreamBody } from "./call.js";
import { Deadline } from "./deadline.js";
import { nextRedirect } from "./redirects.js";

const JSON_TYPE = /^application\/(.+\+)?json *(;|$)/i;
/**
 * Some runtimes give these statuses an empty body, but the `Response` constructor rejects any body for them.
 */
const NO_BODY = [204, 205, 304];

/**
 * Sends a request once and reads the response. It has its own deadline, because ky's timeout stops at the
 * headers. Failures are returned, and only an abort rejects.
 */
export async function attempt(settings: Settings, call: Call): Promise<AttemptResult> {
  const { timeout = settings.timeout, streams } = call;
  const idleTimeout = settings.usesIdleTimeout && call.timeout === undefined ? timeout : undefined;
  const deadline = new Deadline(call.signals).limit(timeout);
  const toError = (thrown: unknown) => errorFromFetch(thrown, new URL(call.url).origin, call.secrets);
  let hops = 0;
  try {
    // Looked up now, because MSW may have replaced it since the client was made.
    const send = settings.fetch ?? fetch;
    const upload = idleTimeout && hasStreamBody(call) && watchUpload(call.init.body, deadline, idleTimeout);
    let next: Call | undefined = upload ? { ...call, init: { ...call.init, body: upload } } : call;
    let response: Response;
    do {
      response = await deadline.race(
        send(next.url, { ...next.init, signal: deadline.signal, redirect: "manual" }),
      );
      if (response.type === "error") throw new TypeError("The fetch function gave a network error.");
      next = nextRedirect(settings, next, response, hops++);
    } while (next);
    if (hops > 1) Object.defineProperty(response, "redirected", { value: true });

    let text = "";
    if (!streams) text = await deadline.race(response.text());
    else if (response.body && !NO_BODY.includes(response.status)) {
      if (response.ok && (streams === "all" || !JSON_TYPE.test(response.headers.get("content-type") ?? "")))
        return { response: streamResponse(response, deadline, toError, idleTimeout) };
      const bytes = await deadline.race(response.arrayBuffer());
      if (!response.ok) text = new TextDecoder().decode(bytes);
      response = withBody(response, bytes);
    }
    const error = response.ok
      ? undefined
      : errorFromResponse(response, text, call.secrets, settings.clock.now());
    deadline.release();
    return { response, text, error };
  } catch (thrown) {
    deadline.release();
    throwIfAborted(call.signals);
    return { error: toError(thrown), unsent: hops === 0 && neverConnected(thrown) };
  }
}
