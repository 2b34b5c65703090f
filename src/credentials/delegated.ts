import type { RequestOptions } from "../config/options.js";
import type { Settings } from "../config/settings.js";
import { ApiError, apiError } from "../errors/api-errors.js";
import type { Session } from "../generated/models.js";
import type { Credential } from "../transport/credential.js";
import { type Lease, renewing } from "./renewing.js";

/** What a delegate's parent does for it. */
export interface Parent {
  mint(options?: RequestOptions): Promise<Session>;
  renew(id: string, options?: RequestOptions): Promise<Session>;
}

/** To the sub-agent, its parent's failure to renew is the end of its own credential. */
function ended(code: string, message: string, { requestId }: ApiError): ApiError {
  return apiError({ status: 401, code, message, requestId });
}

/** Keeps one session alive under its id, so that what it has spent and its children stay its own. */
export function delegatedCredential(
  settings: Settings,
  parent: Parent,
  first: Session,
  isCapped: boolean,
): Credential {
  /** Missing where the server is too old to renew, and each session needs a successor. */
  let id: string | undefined;
  let revoked: ApiError | undefined;

  function lease(session: Session): Lease {
    id = session.id;
    return { secret: session.token, lifetime: Date.parse(session.expires_at) - settings.clock.now() };
  }

  async function next(options: RequestOptions): Promise<Session> {
    if (revoked) throw revoked;
    try {
      if (id) return await parent.renew(id, options);
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      if (error.code === "conflict")
        revoked = ended(
          "credential_revoked",
          "This session was revoked. Its parent must delegate again.",
          error,
        );
      if (error.code !== "not_found") throw revoked ?? error;
      if (isCapped) {
        const message =
          "The server no longer knows this session, and another would start its credits afresh. Its parent must delegate again.";
        throw ended("invalid_credential", message, error);
      }
    }
    return parent.mint(options);
  }

  const obtain = async (_: unknown, isEarly: boolean) => lease(await next(isEarly ? { retries: 0 } : {}));
  return { ...renewing(settings, obtain, lease(first)), identity: () => id };
}
