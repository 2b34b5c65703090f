import type { RequestOptions } from "../config/options.js";
import { checkOptions, inBrowserPage } from "../config/settings.js";
import { parseJson, requestIdOf } from "../errors/from-response.js";
import { readIdempotencyKey } from "./arguments.js";
import type { Call, Transport } from "./call.js";
import type { CookieJar } from "./credential.js";
import { send } from "./send.js";
import { throwNotKeyward } from "./unwrap.js";

const SECRET_FIELDS = /password|token|credential/;

/** Per-call options that the OpenAPI types do not express. */
export interface CallOptions
  extends Pick<Call, "repeatable" | "repeatableAcrossCredentials" | "repeatWithin" | "alreadyDoneCode"> {
  options?: RequestOptions;
  /** It takes no credential, so none is fetched or sent. */
  anonymous?: boolean;
  /** It sends or sets the refresh cookie. */
  jar?: CookieJar;
}

/**
 * A stand-in for `Request` that openapi-fetch builds. It keeps the body as a string, where a real `Request`
 * would expose it only as a stream that can be read once.
 */
export class ApiRequest {
  constructor(
    readonly url: string,
    readonly init: CallOptions & { method: string; headers: Headers; body?: string },
  ) {}
}

function newIdempotencyKey(): string {
  // A page on plain HTTP has no `randomUUID`.
  return crypto.randomUUID?.() ?? crypto.getRandomValues(new Uint32Array(4)).join("-");
}

function toCall({ url, init: given }: ApiRequest): Call {
  const { method, body, jar, repeatWithin, alreadyDoneCode } = given;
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

  const takesKey = method === "POST" && !given.anonymous && !jar;
  if (takesKey)
    init.headers["idempotency-key"] =
      idempotencyKey === undefined ? newIdempotencyKey() : readIdempotencyKey(idempotencyKey);
  const repeatable = given.repeatable ?? (takesKey || method !== "POST");
  // Every PATCH in the spec sets fields to given values, so a repeat changes nothing more.
  const repeatableAcrossCredentials = given.repeatableAcrossCredentials ?? method === "PATCH";
  return {
    url,
    init,
    signals: [signal],
    timeout,
    retries,
    secrets,
    repeatable,
    repeatableAcrossCredentials,
    repeatWithin,
    alreadyDoneCode,
  };
}

/** The `fetch` that openapi-fetch is given for Keyward's own routes. */
export async function sendApiRequest(transport: Transport, request: ApiRequest): Promise<Response> {
  const { anonymous, jar } = request.init;
  const call = toCall(request);
  const { response, text, error } = await send(
    anonymous ? { settings: transport.settings } : transport,
    call,
  );
  if (error || !response) throw error;

  if (jar)
    jar.refreshToken =
      /keyward_refresh=([^;]*)/.exec(response.headers.get("set-cookie") ?? "")?.[1] ?? jar.refreshToken;
  // The body was already read. Parse it here, because the `SyntaxError` from `json()` could quote a secret.
  const json = parseJson(text);
  const requestId = requestIdOf(response, call.secrets);
  const parsed = Object.assign(response, { requestId, json: async () => json, text: async () => text });
  return response.status === 204 || Object.keys(json).length > 0 ? parsed : throwNotKeyward(parsed);
}
