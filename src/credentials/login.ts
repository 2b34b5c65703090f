import type { RequestOptions } from "../config/options.js";
import type { Settings } from "../config/settings.js";
import { apiError } from "../errors/api-errors.js";
import { misconfigured } from "../errors/errors.js";
import { parseJson } from "../errors/from-answer.js";
import { safeCause } from "../errors/redact.js";
import type { AccessToken, LoginInput } from "../generated/models.js";
import { createApi } from "../transport/api.js";
import type { CookieJar, Credential } from "../transport/credential.js";
import type { Traits } from "../transport/own-request.js";
import { type Answer, withSecret } from "../transport/unwrap.js";
import { type Lease, renewing } from "./renewing.js";

/** A replaced refresh token is forgiven for 60 seconds. The rest is left for the last attempt to arrive. */
const REPEAT_WINDOW = 45_000;
const ATTEMPT_TIMEOUT = 15_000;

function userOf(jwt: string): unknown {
  try {
    return parseJson(atob((jwt.split(".")[1] ?? "").replace(/-/g, "+").replace(/_/g, "/"))).sub;
  } catch {
    return undefined;
  }
}

async function tell({ refreshToken, onRefreshToken }: CookieJar): Promise<void> {
  if (!refreshToken) return;
  try {
    await onRefreshToken?.(refreshToken);
  } catch (error) {
    misconfigured("onRefreshToken failed. See the cause.", { cause: safeCause(error, [refreshToken]) });
  }
}

/** Signs in with `input`, or without it from the refresh cookie, and keeps the access token fresh. */
export async function loginCredential(
  settings: Settings,
  jar: CookieJar,
  input: LoginInput | undefined,
  options: RequestOptions,
): Promise<Credential> {
  const api = createApi({ settings });

  async function lease(answer: Promise<Answer<{ data: AccessToken }>>): Promise<Lease> {
    const { access_token, expires_in } = await withSecret("access_token", answer);
    await tell(jar);
    return { secret: access_token, lifetime: expires_in * 1000 };
  }

  function refresh(given: RequestOptions = {}): Promise<Lease> {
    const timeout = Math.min(given.timeout ?? settings.timeout, ATTEMPT_TIMEOUT);
    const traits: Traits = { jar, repeatable: true, repeatWithin: REPEAT_WINDOW };
    return lease(api.POST("/v1/auth/refresh", { options: { ...given, timeout }, ...traits }));
  }

  const first = await (input
    ? lease(api.POST("/v1/auth/token", { body: input, options, jar }))
    : refresh(options));

  async function refreshSameUser(): Promise<Lease> {
    const next = await refresh();
    // Tabs share one cookie, and a client never changes identity.
    if (userOf(next.secret) === userOf(first.secret)) return next;
    throw apiError({
      status: 401,
      code: "invalid_credential",
      message: "Another user has signed in here. Sign in again.",
    });
  }

  return { ...renewing(settings, refreshSameUser, first), jar, identity: () => jar };
}
