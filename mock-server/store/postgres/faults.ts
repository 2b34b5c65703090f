import { isCertificateFault } from "../../../src/errors/certificate.js";
import { ConfigurationError, ConnectionError } from "../../../src/errors/errors.js";
import { safeCause } from "../../../src/errors/redact.js";
import { UnavailableError } from "../unavailable.js";

/**
 * The SQLSTATEs that may pass: connection, transaction state (a read-only standby), rollback,
 * resources, lock not available, operator intervention (timeouts too) and system errors.
 */
const PASSING = /^(08|25|40|53|55P03|57|58)/;
/** Those that waiting will not mend: a refused login, no such database, no privilege, and read-only. */
const SETUP = /^(28|3D|42|25006)/;

/** Only a message and a code are kept: the driver's errors carry the client, and the values of a row. */
export function toFault(error: unknown, secrets: string[], whileConnecting = false): Error {
  const { message, code } = safeCause(error, secrets);
  // Node's error for a name with several addresses has no message.
  const reason = message || code;
  const isAnswer = "severity" in Object(error);
  const fault =
    isAnswer && !whileConnecting && !PASSING.test(code ?? "")
      ? new Error(`The database refused a statement: ${reason}.`)
      : new UnavailableError(`The database is unavailable: ${reason}.`);
  return Object.assign(fault, { code });
}

/** After a statement's timeout the session is sound. After any other passing fault its state is unknown. */
export function endsConnection(fault: NodeJS.ErrnoException): boolean {
  return fault instanceof UnavailableError && fault.code !== "57014";
}

export function tooSlow(): UnavailableError {
  return new UnavailableError("The database is too slow for the work that is waiting.");
}

/** At the start there is nobody to give a 503, so a fault becomes one of the package's own errors. */
export function toStartupError(error: unknown): unknown {
  const { message, code = "" } = error as NodeJS.ErrnoException;
  if (SETUP.test(code))
    return new ConfigurationError(`${message} Check the database URL, and that its user owns the database.`);
  if (!(error instanceof UnavailableError)) return error;
  const advice = isCertificateFault(code)
    ? "The URL's host must be a name in the certificate, and its sslrootcert the file of a private CA."
    : "Check that PostgreSQL is running, and the URL's host, port and sslmode.";
  return new ConnectionError(`${message} ${advice}`);
}
