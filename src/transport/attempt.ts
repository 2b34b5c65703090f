import { parseUrl } from "../config/base-url.js";
import type { Settings } from "../config/settings.js";
import { unexpectedAnswer } from "../errors/api-errors.js";
import { ConnectionError, isKeywardError, type KeywardError } from "../errors/errors.js";
import { errorFromAnswer } from "../errors/from-answer.js";
import { safeCause } from "../errors/redact.js";
import { type Call, hasStreamBody, type Outcome } from "./call.js";
import { Deadline } from "./deadline.js";
import { rebuild, streamed } from "./host-response.js";

const MAX_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];
const NEVER_CONNECTED = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN)$/;

/** Sends a request once and reads its answer, all under one timeout. Only an abort rejects. */
export async function attempt(settings: Settings, call: Call): Promise<Outcome> {
  const { signal, timeout = settings.timeout } = call.options;
  const deadline = new Deadline("The request", timeout, signal);
  const progress = { answered: false };
  const explain = (error: unknown) =>
    isKeywardError(error) ? error : connectionError(settings, call, error);
  try {
    const response = await deadline.watch(fetchOnOrigin(settings, call, deadline.signal, progress));
    const isJson = () => /^application\/(.+\+)?json *(;|$)/i.test(response.headers.get("content-type") ?? "");
    if (call.forHost && response.ok && response.body && !isJson())
      return { response: streamed(response, deadline, explain) };

    const bytes = call.forHost && response.body ? await deadline.watch(response.arrayBuffer()) : undefined;
    const text = call.forHost
      ? response.ok
        ? ""
        : new TextDecoder().decode(bytes)
      : await deadline.watch(response.text());
    deadline.release();
    const error = response.ok
      ? undefined
      : errorFromAnswer(response, text, call.secrets, settings.clock.now());
    return { response: bytes ? rebuild(response, bytes) : response, text, error };
  } catch (thrown) {
    deadline.release();
    signal?.throwIfAborted();
    const error = explain(thrown);
    return { error, unsent: !progress.answered && NEVER_CONNECTED.test(codeOf(error.cause)) };
  }
}

function codeOf(cause: unknown): string {
  const { code, cause: inner } = Object(cause);
  return code ?? (inner ? codeOf(inner) : "");
}

function connectionError({ baseUrl }: Settings, { secrets }: Call, error: unknown): KeywardError {
  const cause = safeCause(error, secrets);
  const reason = codeOf(cause) || cause.message;
  return new ConnectionError(
    `No whole answer came from ${baseUrl} (${reason}). Check baseUrl, the server and the network.`,
    { cause },
  );
}

/** Follows redirects by hand: `fetch` would take `X-API-Key` and the body along to another origin. */
async function fetchOnOrigin(
  settings: Settings,
  call: Call,
  signal: AbortSignal,
  progress: { answered: boolean },
): Promise<Response> {
  // Looked up now, because MSW may have replaced it since the client was made.
  const send = (!call.forHost && settings.ownFetch) || (settings.fetch ?? fetch);
  let { url, init } = call;
  for (let hops = 0; ; hops++) {
    const response = (await send(url, { ...init, signal, redirect: "manual" })) as Response;
    if (response.type === "error") throw new TypeError("The fetch function gave a network error.");
    const { status } = response;
    progress.answered = true;
    // A browser hides the status and the target.
    const isRedirect = REDIRECTS.includes(status) || response.type === "opaqueredirect";
    if (!isRedirect || init.redirect === "manual") return response;

    response.body?.cancel().catch(() => {});
    const next = parseUrl(response.headers.get("location") ?? "http:", url);
    const becomesGet =
      status === 303 ? !/GET|HEAD/.test(init.method) : status < 307 && init.method === "POST";
    const canFollow = becomesGet ? call.forHost : !hasStreamBody(call);
    if (
      next?.origin !== new URL(url).origin ||
      !canFollow ||
      hops === MAX_REDIRECTS ||
      init.redirect === "error"
    ) {
      throw unexpectedAnswer(
        status,
        "is a redirect that is not safe to follow. Set baseUrl to the final address.",
      );
    }
    url = next.href;
    if (becomesGet) {
      const headers = Object.entries(init.headers).filter(([name]) => !name.startsWith("content-"));
      init = { ...init, method: "GET", body: null, headers: Object.fromEntries(headers) };
    }
  }
}
