import { isKeywardError, misconfigured } from "../errors/errors.js";

/** A body or query as the SDK takes it: a time may be a `Date`, an array may be read-only, a cursor may be null. */
export type Input<Wire> = {
  [Field in keyof Wire]: Field extends "expires_at" | "since"
    ? Wire[Field] | Date
    : Field extends "cursor"
      ? Wire[Field] | null
      : Readonly<Wire[Field]>;
};

/** A time that has a zone, as SQL, Python, `date` and people write it. */
const ZONED_TIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d)(:\d\d(?:\.\d+)?)? ?(?:Z|UTC|GMT|([+-]\d\d):?(\d\d)?)$/i;

/** Normalises a `ZONED_TIME`. Anything else is sent as it is, for the server to validate. */
function toRfc3339(text: string): string {
  return text
    .trim()
    .replace(
      ZONED_TIME,
      (_, date, time, seconds = ":00", hours, minutes = "00") =>
        `${date}T${time}${seconds}${hours ? `${hours}:${minutes}` : "Z"}`,
    );
}

/**
 * Rejects invalid values and normalises times. Only top-level fields are times: an `expires_at` under
 * `metadata` is the user's text.
 */
function jsonReplacer(
  input: unknown,
  holder: Record<string, unknown>,
  field: string,
  value: unknown,
): unknown {
  // JSON writes an invalid `Date` and `NaN` as null, which would mean "never expires".
  const becameNull =
    value === null ? holder[field] != null : typeof value === "number" && !Number.isFinite(value);
  if (becameNull) misconfigured(`${field} is an invalid date or number.`);
  const isTime = holder === input && (field === "expires_at" || field === "since");
  return isTime && typeof value === "string" ? toRfc3339(value) : value;
}

export function toWire(input: unknown): string {
  try {
    return JSON.stringify(input, function (field, value) {
      return jsonReplacer(input, this, field, value);
    });
  } catch (error) {
    if (isKeywardError(error)) throw error;
    return misconfigured("The input cannot be written as JSON.");
  }
}

/** The error message leaves out the value, which may be a secret passed in place of an id. */
export function readId(name: string, value: unknown): string {
  const id = typeof value === "string" ? value.trim() : "";
  // `review` and `robots` are fixed path segments where an id would go, so they would reach another route.
  if (/^(\.*|review|robots)$|[/\\?#%\p{C}]/u.test(id))
    misconfigured(`${name} is not an id. Pass the id that the server gave.`);
  return id;
}

export function readIdempotencyKey(key: unknown): string {
  const isValid = typeof key === "string" && /^[ -~]{1,255}$/.test(key.trim());
  return isValid ? key.trim() : misconfigured("idempotencyKey must be 1 to 255 printable ASCII characters.");
}
