import { type Refusal, refuseInput } from "../../core/refusal.js";
import type { Exchange } from "../exchange.js";
import { validators } from "../generated/validators.js";
import type { OperationSpec } from "../operation-spec.js";
import type { Params } from "../router.js";
import { parseJson } from "./body.js";
import { validate } from "./validate.js";

const IDEMPOTENCY_KEY = /^[\x20-\x7e]{1,255}$/;
/** In a URL typed by hand, the plus of `since=…+02:00` is not escaped, and would be read as a space. */
const OFFSET_SIGN = /\+(?=\d\d:\d\d(?:&|$))/g;

export interface CheckedInput {
  params: Params;
  query: object;
  body: unknown;
  idempotencyKey: string | undefined;
}

export function takesBody(operationId: string): boolean {
  return operationId in validators.body;
}

/** Parses and validates everything that the caller sent besides the credential. */
export function checkInput(
  { request, query }: Exchange,
  id: string,
  spec: OperationSpec,
  params: Params,
  bytes: Uint8Array | Refusal | undefined,
): CheckedInput {
  const body = bytes && parseJson(request, bytes);
  const bodyValidator = validators.body[id];
  if (bodyValidator) validate(bodyValidator, body);

  const queryValidator = query ? validators.query[id] : undefined;
  const parsedQuery = queryValidator ? parseQuery(query, spec) : {};
  if (queryValidator) validate(queryValidator, parsedQuery);

  const idempotencyKey = (spec.idempotent ? request.headers.get("idempotency-key") : null) ?? undefined;
  if (idempotencyKey !== undefined && !IDEMPOTENCY_KEY.test(idempotencyKey)) {
    refuseInput("Idempotency-Key", "must be 1 to 255 printable ASCII characters");
  }
  return { params, query: parsedQuery, body, idempotencyKey };
}

function parseQuery(text: string, spec: OperationSpec): object {
  const query = new Map<string, string | number>();
  for (const [name, value] of new URLSearchParams(text.replace(OFFSET_SIGN, "%2B"))) {
    if (query.has(name)) refuseInput(name.slice(0, 100), "is given more than once");
    query.set(name, spec.query[name] === "integer" && /^-?\d+$/.test(value) ? Number(value) : value);
  }
  return Object.fromEntries(query);
}
