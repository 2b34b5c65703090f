import { isCertificateFault } from "./certificate.js";
import { ConnectionError, isKeywardError, type KeywardError, TimeoutError } from "./errors.js";
import { safeCause } from "./redact.js";

const NODE_TIMEOUT = /^UND_ERR_(HEADERS|BODY)_TIMEOUT$/;
const NEVER_CONNECTED = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|UND_ERR_CONNECT_TIMEOUT|ConnectionRefused)$/;

/** The first code among the causes, or else the innermost message: the outermost says only "fetch failed". */
function reasonOf({ code, cause, message }: Error & { code?: string }): string {
  return code ?? (cause ? reasonOf(cause as Error) : message);
}

/** Converts an error from `fetch`, or from reading a body, to a `KeywardError`. */
export function errorFromFetch(thrown: unknown, url: string, secrets: string[]): KeywardError {
  if (isKeywardError(thrown)) return thrown;
  const cause = safeCause(thrown, secrets);
  const reason = reasonOf(cause);
  if (NODE_TIMEOUT.test(reason)) {
    return new TimeoutError(
      "Node's fetch ends a request after 300 s of silence, whatever timeout says. To wait longer, give it a dispatcher: undici's new Agent({ headersTimeout: 0, bodyTimeout: 0 }).",
      { cause },
    );
  }
  const message = `No whole answer came from ${url} (${reason}). Check baseUrl, the server and the network.`;
  return new ConnectionError(message, { cause });
}

/** Whether `fetch` failed during DNS lookup, connection or the TLS handshake, and so sent nothing. */
export function neverConnected(thrown: unknown, depth = 3): boolean {
  const { code, syscall, errors, cause } = Object(thrown);
  if (NEVER_CONNECTED.test(code) || isCertificateFault(code) || /^(connect|getaddrinfo)$/.test(syscall))
    return true;
  // Node tries each address of a name, and gathers the failures.
  const inner: unknown[] = Array.isArray(errors) && errors.length > 0 ? errors : [cause];
  return depth > 0 && inner.every((error) => neverConnected(error, depth - 1));
}
