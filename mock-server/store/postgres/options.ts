import { misconfigured } from "../../../src/errors/errors.js";
import { MAX_TIMER } from "../../../src/transport/deadline.js";

/** The options of `postgresStore`. */
export interface PostgresOptions {
  /**
   * Such as `postgres://user:password@host:5432/database?sslmode=verify-full`. `PGPASSWORD` and the other
   * `PG*` variables supply what it omits.
   */
  connectionString: string;
  /** The most connections to hold, 2 or more. At most half are for changes, and a quarter for lists. Default 16. */
  maxConnections?: number;
  /** How long to wait for a connection, a lock or a statement before answering 503, in milliseconds. Default 5,000. */
  timeout?: number;
}

export interface Settings extends Required<PostgresOptions> {
  /** The URL's password, as written and decoded, to keep out of messages. */
  secrets: string[];
}

const NAMES = ["connectionString", "maxConnections", "timeout"];

export function readOptions(given: string | PostgresOptions): Settings {
  const options: Partial<PostgresOptions> =
    typeof given === "string" ? { connectionString: given } : { ...given };
  const { maxConnections = 16, timeout = 5000 } = options;
  const unknown = Object.keys(options).find((name) => !NAMES.includes(name));
  if (unknown !== undefined)
    misconfigured(`postgresStore has no "${unknown}". It takes ${NAMES.join(", ")}.`);
  if (!Number.isInteger(maxConnections) || maxConnections < 2)
    misconfigured("maxConnections must be a whole number, 2 or more.");
  if (!Number.isInteger(timeout) || timeout < 1 || timeout > MAX_TIMER)
    misconfigured(`timeout must be a whole number of milliseconds, from 1 to ${MAX_TIMER}.`);
  return { ...readUrl(options.connectionString), maxConnections, timeout };
}

/** Validated here because `pg` accepts any text, and could then report part of a password as an unknown host. */
function readUrl(value: unknown): Pick<Settings, "connectionString" | "secrets"> {
  const text = typeof value === "string" ? value.trim() : "";
  if (!text) misconfigured("The database URL is missing or empty.");
  if (/^["'`‘“]/.test(text)) misconfigured("The database URL has quotes around it. Remove them.");
  const [, authority, rest = ""] = /^postgres(?:ql)?:\/\/([^/?#]*)(.*)$/i.exec(text) ?? [];
  if (authority === undefined)
    misconfigured(
      "The database URL must be one line of the form postgres://user:password@host:5432/database.",
    );
  if (/[@#]/.test(rest) || !isDecodable(text)) {
    misconfigured(
      "The database URL has a / ? # @ or % out of place. In a password or a parameter, write them as %2F %3F %23 %40 %25.",
    );
  }
  // The host may be left out, for a socket that is named in the query.
  const parseable = text.replace("@/", "@localhost/");
  if (!URL.canParse(parseable)) misconfigured("The database URL's host or port is malformed.");
  const { password, searchParams } = new URL(parseable);
  return {
    // Given a space, `pg` encodes the whole URL again, escapes included.
    connectionString: text.replaceAll(" ", "%20"),
    secrets: [password, decodeURIComponent(password), ...searchParams.getAll("password")],
  };
}

function isDecodable(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}
