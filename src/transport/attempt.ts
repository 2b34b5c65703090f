import type { Settings } from "../config/settings.js";
import { errorFromAnswer } from "../errors/from-answer.js";
import { errorFromFetch, neverConnected } from "../errors/from-fetch.js";
import { throwIfAborted } from "./abort.js";
import { streamed, watchUpload, withBody } from "./body.js";
import { type Call, hasStreamBody, type Outcome } from "./call.js";
import { Deadline } from "./deadline.js";
import { redirected } from "./redirects.js";

const JSON_TYPE = /^application\/(.+\+)?json *(;|$)/i;
/** Some runtimes give these an empty body, which a `Response` cannot be made with. */
const NO_BODY = [204, 205, 304];

/**
 * Sends a request once and reads its answer. It has its own deadline, because ky's timeout ends at the
 * headers. Only an abort rejects.
 */
export async function attempt(settings: Settings, call: Call): Promise<Outcome> {
  const { timeout = settings.timeout, streams } = call;
  const silence = settings.limitsSilence && call.timeout === undefined ? timeout : undefined;
  const deadline = new Deadline(call.signals).limit(timeout);
  const explain = (thrown: unknown) => errorFromFetch(thrown, new URL(call.url).origin, call.secrets);
  let hops = 0;
  try {
    // Looked up now, because MSW may have replaced it since the client was made.
    const send = settings.fetch ?? fetch;
    const upload = silence && hasStreamBody(call) && watchUpload(call.init.body, deadline, silence);
    let next: Call | undefined = upload ? { ...call, init: { ...call.init, body: upload } } : call;
    let response: Response;
    do {
      response = await deadline.watch(
        send(next.url, { ...next.init, signal: deadline.signal, redirect: "manual" }),
      );
      if (response.type === "error") throw new TypeError("The fetch function gave a network error.");
      next = redirected(settings, next, response, hops++);
    } while (next);
    if (hops > 1) Object.defineProperty(response, "redirected", { value: true });

    let text = "";
    if (!streams) text = await deadline.watch(response.text());
    else if (response.body && !NO_BODY.includes(response.status)) {
      if (response.ok && (streams === "all" || !JSON_TYPE.test(response.headers.get("content-type") ?? "")))
        return { response: streamed(response, deadline, explain, silence) };
      const bytes = await deadline.watch(response.arrayBuffer());
      if (!response.ok) text = new TextDecoder().decode(bytes);
      response = withBody(response, bytes);
    }
    const error = response.ok
      ? undefined
      : errorFromAnswer(response, text, call.secrets, settings.clock.now());
    deadline.release();
    return { response, text, error };
  } catch (thrown) {
    deadline.release();
    throwIfAborted(call.signals);
    return { error: explain(thrown), unsent: hops === 0 && neverConnected(thrown) };
  }
}
