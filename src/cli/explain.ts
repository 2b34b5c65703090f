import { isCertificateFault } from "../errors/certificate.js";
import { ApiError, ConfigurationError, ConnectionError, TimeoutError } from "../index.js";
import { codeOf, Failure, type FailureKind } from "../terminal/failure.js";
import { DEFAULT_URL, loginCommand, type Target } from "./settings/target.js";

const KIND_BY_STATUS: Record<number, FailureKind> = {
  400: "usage",
  401: "authentication",
  402: "permission",
  403: "permission",
  404: "notFound",
  408: "unavailable",
  409: "conflict",
  413: "usage",
  429: "rateLimited",
};

/** The server and the SDK name their own fields, but the user typed a flag. */
const TYPED_AS: [field: RegExp, flag: string][] = [
  [/\bexpires_at\b/g, "--expires"],
  [/\bdataset_ids(\[\d+\])?/g, "--dataset"],
  [/\bdataset_access_mode\b/g, "--access-mode"],
  [/\bgrace_seconds\b/g, "--grace"],
  [/\bttl_seconds\b/g, "--ttl"],
  [/\bcredits\.limit\b/g, "--credits"],
  [/\brequests_per_minute\b/g, "--requests-per-minute"],
  [/^key_id\b/, "--key"],
  [/^user_id\b/, "--user-id"],
  [/^q(?= )/, "--search"],
  [/^created_by\b/, "--created-by"],
  [/\binvitation_token\b/g, "--invitation"],
  [/\btenant_name\b/g, "--tenant"],
  [/\bdisplay_name\b/g, "--name"],
  [/\bscopes\[\d+\]/g, "--scopes"],
  [/^(name|scopes|role|since|description|credits|metadata)(?= )/, "--$1"],
  [/\bbaseUrl\b/g, "--url"],
];

function renameFieldsToFlags(message: string): string {
  return TYPED_AS.reduce((text, [field, flag]) => text.replace(field, flag), message);
}

/** Any error as one line that says what to do, and the kind that picks the exit code. */
export function explain(error: unknown, target: Target | undefined): Failure {
  if (error instanceof Failure) return error;
  if (error instanceof ConfigurationError) return new Failure("usage", renameFieldsToFlags(error.message));
  if (target && error instanceof ApiError) return explainAnswer(error, target);
  if (target && (error instanceof ConnectionError || error instanceof TimeoutError)) {
    const reason = networkReason(error);
    return new Failure("unavailable", `Cannot reach ${target.url} (${reason}). ${adviceFor(reason, target)}`);
  }
  const reason = error instanceof Error ? error.message : String(error);
  return new Failure("unexpected", `Something unexpected went wrong: ${reason}`);
}

function networkReason(error: Error): string {
  if (error instanceof TimeoutError) return "no answer in time";
  let cause = error.cause as Error | undefined;
  while (cause?.cause && !codeOf(cause)) cause = cause.cause as Error;
  const reason = codeOf(cause) ?? cause?.message ?? "no answer";
  return reason === "ECONNREFUSED" ? "connection refused" : reason;
}

function adviceFor(reason: string, { url }: Target): string {
  if (isCertificateFault(reason))
    return "Its certificate was refused. For a private CA, set NODE_EXTRA_CA_CERTS to the CA's file.";
  return url === DEFAULT_URL
    ? "Start it with `keyward-server`, or name another with --url."
    : "Check that the server is running and that the URL is right.";
}

function explainAnswer(error: ApiError, target: Target): Failure {
  const message = renameFieldsToFlags(error.message);
  // A proxy's 404 or 401 says nothing about the thing or the credential.
  if (error.code === "unexpected_response") return new Failure("unavailable", `${target.url}: ${message}`);
  if (error.status >= 500)
    return new Failure("unavailable", error.requestId ? `${message} (request ${error.requestId})` : message);
  if (error.status === 401 && error.code !== "invalid_login") return explainRefusal(error, target);
  return new Failure(KIND_BY_STATUS[error.status] ?? "unexpected", message);
}

/** Names the credential, because it may not be the one that the user has in mind. */
function explainRefusal({ code, message }: ApiError, target: Target): Failure {
  const { credential, url, profile } = target;
  if (!credential) return new Failure("authentication", message);
  const state =
    { credential_expired: "has expired", credential_revoked: "was revoked" }[code as string] ??
    `is not known to ${url}`;
  if (credential.variable)
    return new Failure("authentication", `${credential.variable} was refused by ${url}. ${message}`);
  const noun = { login: "login", api_key: "key", session: "session", robot: "robot token" }[credential.kind];
  // Logging in again would not help.
  if (code === "credential_suspended")
    return new Failure(
      "authentication",
      `The ${noun} stored in profile "${profile}" was refused. ${message}`,
    );
  return new Failure(
    "authentication",
    `The ${noun} stored in profile "${profile}" ${state}. Run \`${loginCommand(target)}\`.`,
  );
}
