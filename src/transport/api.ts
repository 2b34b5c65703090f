import createApiClient, { type Client, createQuerySerializer, defaultPathSerializer } from "openapi-fetch";
import { misconfigured } from "../errors/errors.js";
import type { paths } from "../generated/schema.js";
import { type Input, readId, toWire } from "./arguments.js";
import type { Link } from "./call.js";
import { OwnRequest, sendOwn } from "./own-request.js";

/** The spec's paths, with each query and body as the SDK takes it. */
type Taken<Part> = {
  [Name in keyof Part]: Name extends "query" | "application/json"
    ? Input<Part[Name]>
    : Name extends "responses"
      ? Part[Name]
      : Taken<Part[Name]>;
};

/** Keyward's own operations. Beside openapi-fetch's arguments, a call takes its `Traits`. A refusal is thrown. */
export type Api = Client<Taken<paths>>;

const serializeQuery = /* @__PURE__ */ createQuerySerializer();

function querySerializer(query: object): string {
  // As JSON a signal is empty, so the server could not refuse it.
  if ("signal" in query) misconfigured("Options go after the query: list({}, { signal }).");
  return serializeQuery(JSON.parse(toWire(query)));
}

function pathSerializer(path: string, given: Record<string, unknown>): string {
  const ids = Object.entries(given).map(([name, id]) => [name, readId(name, id)]);
  return defaultPathSerializer(path, Object.fromEntries(ids));
}

export function createApi(link: Link): Api {
  return createApiClient({
    baseUrl: link.settings.baseUrl,
    querySerializer,
    pathSerializer,
    bodySerializer: toWire,
    Request: OwnRequest as unknown as typeof Request,
    fetch: (request) => sendOwn(link, request as unknown as OwnRequest),
  });
}
