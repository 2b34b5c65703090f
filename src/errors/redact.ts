/** Every issued secret has a run of at least 32 hex digits, or is a JWT. Ids have 20. */
const SECRET_SHAPE = /[0-9a-f]{32,}|eyJ[\w-]{8,}\.[\w.-]+/gi;
/** Anything shorter would match ordinary words. */
const MIN_SECRET_LENGTH = 8;
const MAX_LENGTH = 2000;

/** Replaces these exact secrets with `[redacted]`. */
export function omit(text: string, secrets: Iterable<string>): string {
  let rest = text;
  for (const secret of secrets) {
    if (secret.length >= MIN_SECRET_LENGTH) rest = rest.replaceAll(secret, "[redacted]");
  }
  return rest;
}

/** Replaces these secrets, and anything else that looks like a Keyward secret. */
export function redact(text: string, secrets: Iterable<string> = []): string {
  return omit(text, secrets).replace(SECRET_SHAPE, "[redacted]");
}

/** Makes untrusted text safe for a message, a log line or a terminal. */
export function scrub(text: unknown, secrets?: Iterable<string>): string {
  return redact(String(text), secrets)
    .slice(0, MAX_LENGTH)
    .replace(/\p{Cc}/gu, " ");
}

/** A cause with only its name, code and message: other libraries' errors often carry the whole request. */
export function safeCause(error: unknown, secrets?: Iterable<string>, depth = 3): Error & { code?: string } {
  const { name = "Error", message = "No reason was given.", code, cause } = Object(error);
  const options = cause && depth > 0 ? { cause: safeCause(cause, secrets, depth - 1) } : {};
  const copy = new Error(scrub(typeof error === "string" ? error : message, secrets), options);
  return Object.assign(
    copy,
    { name: scrub(name, secrets) },
    typeof code === "string" && { code: scrub(code, secrets) },
  );
}
