import type { RequestOptions } from "../config/options.js";
import { checkOptions, inBrowserPage } from "../config/settings.js";
import { parseJson, requestIdOf } from "../errors/from-answer.js";
import { readIdempotencyKey } from "./arguments.js";
import type { Call, Link } from "./call.js";
import type { CookieJar } from "./credential.js";
import { send } from "./send.js";
import { notKeywards } from "./unwrap.js";

const SECRET_FIELDS = /password|token|credential/;

/** What the SDK must know of a call that the spec's types do not say. */
export interface Traits extends Pick<Call, "repeatable" | "harmless" | "repeatWithin" | "doneIf"> {
  options?: RequestOptions;
  /** It takes no credential, so none is fetched or sent. */
  open?: boolean;
  /** It sends or sets the refresh cookie. */
  jar?: CookieJar;
}

/** What openapi-fetch builds in place of a `Request`, whose body could be read back only from a stream, and once. */
export class OwnRequest {
  constructor(
    readonly url: string,
    readonly init: Traits & { method: string; headers: Headers; body?: string },
  ) {}
}

function newIdempotencyKey(): string {
  // A page on plain HTTP has no `randomUUID`.
  return crypto.randomUUID?.() ?? crypto.getRandomValues(new Uint32Array(4)).join("-");
}

function toCall({ url, init: given }: OwnRequest): Call {
  const { method, body, jar, repeatWithin, doneIf } = given;
  const options = given.options ?? {};
  checkOptions(options);
  const { signal, timeout, retries, idempotencyKey } = options;
  const init: Call["init"] = { method, headers: Object.fromEntries(given.headers), body };
  const secrets = Object.entries(body ? parseJson(body) : {}).flatMap(([field, value]) =>
    typeof value === "string" && SECRET_FIELDS.test(field) ? value : [],
  );
  if (jar && inBrowserPage()) init.credentials = "include";
  if (jar?.refreshToken) {
    init.headers.cookie = `keyward_refresh=${jar.refreshToken}`;
    secrets.push(jar.refreshToken);
  }

  const takesKey = method === "POST" && !given.open && !jar;
  if (takesKey)
    init.headers["idempotency-key"] =
      idempotencyKey === undefined ? newIdempotencyKey() : readIdempotencyKey(idempotencyKey);
  const repeatable = given.repeatable ?? (takesKey || method !== "POST");
  // Every PATCH in the spec sets fields to given values, so a repeat changes nothing more.
  const harmless = given.harmless ?? method === "PATCH";
  return {
    url,
    init,
    signals: [signal],
    timeout,
    retries,
    secrets,
    repeatable,
    harmless,
    repeatWithin,
    doneIf,
  };
}

/** The `fetch` that openapi-fetch is given for Keyward's own routes. */
export async function sendOwn(link: Link, request: OwnRequest): Promise<Response> {
  const { open, jar } = request.init;
  const call = toCall(request);
  const { response, text, error } = await send(open ? { settings: link.settings } : link, call);
  if (error || !response) throw error;

  if (jar)
    jar.refreshToken =
      /keyward_refresh=([^;]*)/.exec(response.headers.get("set-cookie") ?? "")?.[1] ?? jar.refreshToken;
  // The body has been read under the deadline. A `SyntaxError` would quote it, so it is parsed here.
  const json = parseJson(text);
  const requestId = requestIdOf(response, call.secrets);
  const answer = Object.assign(response, { requestId, json: async () => json, text: async () => text });
  return response.status === 204 || Object.keys(json).length > 0 ? answer : notKeywards(answer);
}
