import type { ErrorDetail } from "../../../src/generated/models.js";
import { inputRefusal, Refused, refuseInput } from "../../core/refusal.js";
import type { SchemaError, Validator } from "../operation-spec.js";

const MAX_DETAILS = 20;
/** The highest `maxItems` in the spec. Every list in a body has one. */
const LONGEST_LIST = 10_000;
const MAX_FIELD_LENGTH = 100;
/** A NUL or half a surrogate pair: JSON can spell them, but a database cannot keep them. */
const UNSTORABLE = /[\0\p{Surrogate}]/u;

/** Refuses a value that breaks its schema, naming each field at fault. */
export function validate(validator: Validator, value: unknown): void {
  // Truncates an oversized list to one over the limit: it is still refused, without validating every entry.
  for (const list of typeof value === "object" ? Object.values(value ?? {}) : []) {
    if (Array.isArray(list) && list.length > LONGEST_LIST) list.length = LONGEST_LIST + 1;
  }
  if (!validator(value)) {
    const details = new Map(
      (validator.errors ?? [])
        .slice(0, MAX_DETAILS)
        .map(explain)
        .toReversed()
        .map((detail) => [detail.field, detail]),
    );
    validator.errors = null;
    throw new Refused(inputRefusal([...details.values()].toReversed()));
  }
  for (const [field, content] of Object.entries(value as object)) {
    const parts =
      typeof content === "object" && content && !Array.isArray(content) ? Object.entries(content) : [content];
    if (parts.flat().some((item) => typeof item === "string" && UNSTORABLE.test(item))) {
      refuseInput(field, "holds a NUL or half of a surrogate pair; send plain Unicode text");
    }
  }
}

function explain(fault: SchemaError): ErrorDetail {
  const { instancePath, params } = fault;
  const child = params.missingProperty ?? params.additionalProperty;
  const path = instancePath
    .slice(1)
    .replace(/\/(\d+)/g, "[$1]")
    .replaceAll("/", ".");
  const field = child === undefined ? path || "body" : `${path && `${path}.`}${child || '""'}`;
  return { field: field.slice(0, MAX_FIELD_LENGTH), message: describe(fault) };
}

function describe({ keyword, params, message }: SchemaError): string {
  switch (keyword) {
    case "required":
      return "is required";
    case "additionalProperties":
      return "is not a known field";
    case "type":
      return `must be ${/^[aio]/.test(String(params.type)) ? "an" : "a"} ${String(params.type).replace(",", " or ")}`;
    case "enum":
      return `must be one of ${(params.allowedValues as unknown[]).map(String).join(", ")}`;
    case "pattern":
      return String(params.pattern).includes("@") ? "must be an email address" : "must not be blank";
    case "minLength":
      return params.limit === 1 ? "must not be empty" : `must have at least ${params.limit} characters`;
    case "maxLength":
      return `must have at most ${params.limit} characters`;
    case "minItems":
      return "must not be empty";
    case "maxItems":
    case "maxProperties":
      return `must have at most ${params.limit} entries`;
    case "minimum":
      return `must be at least ${params.limit}`;
    case "maximum":
      return `must be at most ${params.limit}`;
    default:
      return message ?? "is not valid";
  }
}
