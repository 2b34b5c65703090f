import { primitives } from "#crypto";
import { parseUrl } from "../../../src/config/base-url.js";
import { isLoopback } from "../../../src/config/loopback.js";
import { type Refusal, refusal } from "../../core/refusal.js";
import { hashSecret } from "../../core/secrets.js";
import { readCredential } from "../../http/credentials.js";

function digest(secret: string): Uint8Array {
  return primitives.fromHex(hashSecret(secret));
}

function forbidden(message: string): Refusal {
  return refusal("wrong_credential_kind", message);
}

/** The control routes reveal every fixture's secret, so no web page but the server's own may use them. */
export function checkControlAccess({ headers }: Request, token: string | undefined): Refusal | undefined {
  const host = headers.get("host") ?? "";
  const origin = headers.get("origin");
  const site = headers.get("sec-fetch-site") ?? "none";
  if ((origin !== null && parseUrl(origin)?.host !== host) || (site !== "none" && site !== "same-origin")) {
    return forbidden("Control routes are closed to other web origins.");
  }
  // Guards against DNS rebinding: a page can point its own name at 127.0.0.1, and so pass the origin check.
  if (token === undefined) {
    return isLoopback(parseUrl(`http://${host}`)?.hostname ?? "")
      ? undefined
      : forbidden("Control routes need a loopback Host header, or a control token.");
  }
  const presented = readCredential(headers);
  if (!presented) return refusal("missing_credential", "Send the control token as Authorization: Bearer.");
  if ("code" in presented) return presented;
  return primitives.equal(digest(presented.secret), digest(token))
    ? undefined
    : refusal("invalid_credential", "This is not the control token.");
}
