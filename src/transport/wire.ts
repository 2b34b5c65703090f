import { createFinalURL, createQuerySerializer, defaultPathSerializer } from "openapi-fetch";
import type { RequestOptions } from "../config/options.js";
import { inBrowserPage } from "../config/settings.js";
import { unexpectedAnswer } from "../errors/api-errors.js";
import { misconfigured } from "../errors/errors.js";
import { parseJson, requestIdOf } from "../errors/from-answer.js";
import type { paths } from "../generated/schema.js";
import { readId, readIdempotencyKey, toWire } from "./arguments.js";
import type { Call, Link } from "./call.js";
import { conceal } from "./conceal.js";
import { createList, type List, type Page } from "./list.js";
import type { Arguments, DataOf, ItemOf, Method, PathWith, Traits } from "./operation-types.js";
import { send } from "./send.js";

/** Calls Keyward's own operations. Paths, arguments and answers are all typed from the spec. */
export interface Wire {
  data<Verb extends Method, Path extends PathWith<Verb>>(
    method: Verb,
    path: Path,
    args: Arguments<paths[Path][Verb]>,
    options?: RequestOptions,
  ): Promise<DataOf<paths[Path][Verb]>>;
  /** For an operation that answers 204. */
  done<Verb extends Method, Path extends PathWith<Verb>>(
    method: Verb,
    path: Path,
    args: Arguments<paths[Path][Verb]>,
    options?: RequestOptions,
  ): Promise<void>;
  list<Path extends PathWith<"get">>(
    path: Path,
    args: Arguments<paths[Path]["get"]>,
    options?: RequestOptions,
  ): List<ItemOf<paths[Path]["get"]>>;
}

type AnyArguments = Traits & { path?: object; query?: object; body?: unknown };
/** Unwraps a successful answer. Undefined means that it has the wrong shape. */
type Unwrap = (json: Record<string, unknown>, status: number) => unknown;

const querySerializer = /* @__PURE__ */ createQuerySerializer();
const SECRET_FIELDS = /password|token|credential/;

function newIdempotencyKey(): string {
  // A page on plain HTTP has no `randomUUID`.
  return crypto.randomUUID?.() ?? crypto.getRandomValues(new Uint32Array(4)).join("-");
}

function describe(
  { settings }: Link,
  method: Method,
  path: string,
  args: AnyArguments,
  options: RequestOptions,
): Call {
  const { body, jar, doneIf, repeatWithin } = args;
  // As JSON a signal is empty, so the server could not refuse it.
  if (args.query && "signal" in args.query)
    misconfigured("Options go after the query: list({}, { signal }).");
  const ids =
    args.path && Object.fromEntries(Object.entries(args.path).map(([name, id]) => [name, readId(name, id)]));
  const params = { path: ids, query: args.query && JSON.parse(toWire(args.query)) };
  const url = createFinalURL(path, {
    baseUrl: settings.baseUrl,
    params,
    querySerializer,
    pathSerializer: defaultPathSerializer,
  });

  const headers: Record<string, string> = {};
  const init: Call["init"] = { method: method.toUpperCase(), headers };
  const secrets: string[] = [];
  if (body !== undefined) {
    headers["content-type"] = "application/json";
    init.body = toWire(body);
    for (const [field, value] of Object.entries(Object(body))) {
      if (typeof value === "string" && SECRET_FIELDS.test(field)) secrets.push(value);
    }
  }
  if (jar && inBrowserPage()) init.credentials = "include";
  if (jar?.refreshToken) {
    headers.cookie = `keyward_refresh=${jar.refreshToken}`;
    secrets.push(jar.refreshToken);
  }

  const takesKey = method === "post" && !args.open && !jar && !args.repeatable;
  if (takesKey)
    headers["idempotency-key"] =
      options.idempotencyKey === undefined ? newIdempotencyKey() : readIdempotencyKey(options.idempotencyKey);
  const repeatable = args.repeatable ?? (takesKey || (method !== "post" && method !== "patch"));
  return { url, init, options, secrets, repeatable, repeatWithin, doneIf };
}

async function request(
  link: Link,
  method: Method,
  path: string,
  args: AnyArguments,
  options: RequestOptions | undefined,
  unwrap: Unwrap,
): Promise<unknown> {
  const call = describe(link, method, path, args, options ?? {});
  const { response, text, error } = await send(args.open ? { settings: link.settings } : link, call);
  if (error) throw error;
  if (!response) return undefined; // An earlier attempt did it.

  if (args.jar)
    args.jar.refreshToken =
      /keyward_refresh=([^;]*)/.exec(response.headers.get("set-cookie") ?? "")?.[1] ?? args.jar.refreshToken;
  const result = unwrap(parseJson(text), response.status);
  if (result !== undefined) return result;
  throw unexpectedAnswer(
    response.status,
    "is not Keyward's. Check baseUrl, and any proxy before it.",
    requestIdOf(response, call.secrets),
  );
}

function unwrapData(json: Record<string, unknown>, secret: string | undefined): object | undefined {
  const data = ("object" in json ? json : json.data) as Record<string, unknown> | undefined;
  if (typeof data !== "object" || !data || Array.isArray(data)) return undefined;
  if (!secret) return data;
  return typeof data[secret] === "string" ? conceal(data, secret) : undefined;
}

function unwrapPage({ data, next_cursor }: Record<string, unknown>): Page<unknown> | undefined {
  return Array.isArray(data) && (next_cursor === null || typeof next_cursor === "string")
    ? { data, next_cursor }
    : undefined;
}

export function createWire(link: Link): Wire {
  return {
    data: (method, path, args, options) =>
      request(link, method, path, args as AnyArguments, options, (json) =>
        unwrapData(json, args.secret),
      ) as never,
    async done(method, path, args, options) {
      await request(
        link,
        method,
        path,
        args as AnyArguments,
        options,
        (_, status) => status === 204 || undefined,
      );
    },
    list: (path, args, options) =>
      createList((cursor) => {
        const given = args as AnyArguments;
        return request(
          link,
          "get",
          path,
          cursor ? { ...given, query: { ...given.query, cursor } } : given,
          options,
          unwrapPage,
        ) as never;
      }),
  };
}
