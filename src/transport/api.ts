import createApiClient, { type Client, createQuerySerializer, defaultPathSerializer } from "openapi-fetch";
import { misconfigured } from "../errors/errors.js";
import type { paths } from "../generated/schema.js";
import { ApiRequest, sendApiRequest } from "./api-request.js";
import { type Input, readId, toWire } from "./arguments.js";
import type { Transport } from "./call.js";

/** The spec's paths, with each query and body as the SDK takes it. */
type WithSdkInputs<Part> = {
  [Name in keyof Part]: Name extends "query" | "application/json"
    ? Input<Part[Name]>
    : Name extends "responses"
      ? Part[Name]
      : WithSdkInputs<Part[Name]>;
};

/**
 * The typed client for Keyward's own routes. Each call also accepts `CallOptions`, and throws on an error
 * status.
 */
export type Api = Client<WithSdkInputs<paths>>;

const serializeQuery = /* @__PURE__ */ createQuerySerializer();

function querySerializer(query: object): string {
  // Catch options passed as the query here: a signal serialises to `{}`, so the server would never see it.
  if ("signal" in query) misconfigured("Options go after the query: list({}, { signal }).");
  return serializeQuery(JSON.parse(toWire(query)));
}

function pathSerializer(path: string, given: Record<string, unknown>): string {
  const ids = Object.entries(given).map(([name, id]) => [name, readId(name, id)]);
  return defaultPathSerializer(path, Object.fromEntries(ids));
}

export function createApi(transport: Transport): Api {
  return createApiClient({
    baseUrl: transport.settings.baseUrl,
    querySerializer,
    pathSerializer,
    bodySerializer: toWire,
    Request: ApiRequest as unknown as typeof Request,
    fetch: (request) => sendApiRequest(transport, request as unknown as ApiRequest),
  });
}
