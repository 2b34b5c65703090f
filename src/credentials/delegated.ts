import type { RequestOptions } from "../config/options.js";
import type { Settings } from "../config/settings.js";
import { ApiError, apiError } from "../errors/api-errors.js";
import type { Session } from "../generated/models.js";
import type { Credential } from "../transport/credential.js";
import { type Lease, renewingCredential } from "./renewing.js";

/** The calls that a delegated client makes with its parent's credential. */
export interface Parent {
  mint(options?: RequestOptions): Promise<Session>;
  renew(id: string, options?: RequestOptions): Promise<Session>;
}

/** Reports the parent's failure to renew as a 401, because for the sub-agent its own credential has ended. */
function sessionEndedError(code: string, message: string, { requestId }: ApiError): ApiError {
  return apiError({ status: 401, code, message, requestId });
}

/** Renews one session under the same id, so that it keeps its spent credits and its child sessions. */
export function delegatedCredential(
  settings: Settings,
  parent: Parent,
  first: Session,
  isCapped: boolean,
): Credential {
  /** Undefined if the server is too old to renew sessions. A new session is then minted each time. */
  let id: string | undefined;
  let revoked: ApiError | undefined;

  function toLease(session: Session): Lease {
    id = session.id;
    return { secret: session.token, lifetime: Date.parse(session.expires_at) - settings.clock.now() };
  }

  async function nextSession(options: RequestOptions): Promise<Session> {
    if (revoked) throw revoked;
    try {
      if (id) return await parent.renew(id, options);
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      if (error.code === "conflict")
        revoked = sessionEndedError(
          "credential_revoked",
          "This session was revoked. Its parent must delegate again.",
          error,
        );
      if (error.code !== "not_found") throw revoked ?? error;
      if (isCapped) {
        const message =
          "The server no longer knows this session, and another would start its credits afresh. Its parent must delegate again.";
        throw sessionEndedError("invalid_credential", message, error);
      }
    }
    return parent.mint(options);
  }

  const obtain = async (_: unknown, isEarly: boolean) =>
    toLease(await nextSession(isEarly ? { retries: 0 } : {}));
  return { ...renewingCredential(settings, obtain, toLease(first)), identity: () => id };
}
