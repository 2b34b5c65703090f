import type { RequestOptions } from "../config/options.js";
import type { Settings } from "../config/settings.js";
import { apiError } from "../errors/api-errors.js";
import { misconfigured } from "../errors/errors.js";
import { parseJson } from "../errors/from-response.js";
import { safeCause } from "../errors/redact.js";
import type { AccessToken, LoginInput } from "../generated/models.js";
import { createApi } from "../transport/api.js";
import type { CallOptions } from "../transport/api-request.js";
import type { CookieJar, Credential } from "../transport/credential.js";
import { type ApiResult, withSecret } from "../transport/unwrap.js";
import { type Lease, renewingCredential } from "./renewing.js";

/**
 * The server still accepts a replaced refresh token for 60 seconds. Retries stop after 45, which leaves time
 * for the last attempt to arrive.
 */
const REFRESH_RETRY_WINDOW = 45_000;
const ATTEMPT_TIMEOUT = 15_000;

function userOf(jwt: string): unknown {
  try {
    return parseJson(atob((jwt.split(".")[1] ?? "").replace(/-/g, "+").replace(/_/g, "/"))).sub;
  } catch {
    return undefined;
  }
}

async function reportRefreshToken({ refreshToken, onRefreshToken }: CookieJar): Promise<void> {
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

  async function toLease(answer: Promise<ApiResult<{ data: AccessToken }>>): Promise<Lease> {
    const { access_token, expires_in } = await withSecret("access_token", answer);
    await reportRefreshToken(jar);
    return { secret: access_token, lifetime: expires_in * 1000 };
  }

  function refresh(given: RequestOptions = {}): Promise<Lease> {
    const timeout = Math.min(given.timeout ?? settings.timeout, ATTEMPT_TIMEOUT);
    const callOptions: CallOptions = { jar, repeatable: true, repeatWithin: REFRESH_RETRY_WINDOW };
    return toLease(api.POST("/v1/auth/refresh", { options: { ...given, timeout }, ...callOptions }));
  }

  const first = await (input
    ? toLease(api.POST("/v1/auth/token", { body: input, options, jar }))
    : refresh(options));

  async function refreshSameUser(): Promise<Lease> {
    const next = await refresh();
    // Tabs share one cookie, so another tab may have signed in as someone else. A client must not switch
    // user.
    if (userOf(next.secret) === userOf(first.secret)) return next;
    throw apiError({
      status: 401,
      code: "invalid_credential",
      message: "Another user has signed in here. Sign in again.",
    });
  }

  return { ...renewingCredential(settings, refreshSameUser, first), jar, identity: () => jar };
}
