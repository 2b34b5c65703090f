import type { Channel } from "../core/access/attempt.js";
import { type Refusal, refusal } from "../core/refusal.js";

export interface Presented {
  secret: string;
  channel: Channel;
}

const BEARER = /^bearer +(\S+)$/i;
/**
 * Such as the `Basic …` of an authenticating proxy. Repeated headers are joined by commas, and none may be a
 * Bearer.
 */
const OTHER_SCHEME = /^(?!(?:.*, *)?bearer\b)[\w-]+ +\S/i;

/** Whether the `Authorization` header has a scheme other than Bearer, and so is not meant for Keyward. */
export function usesOtherScheme(authorization: string | null): boolean {
  return authorization !== null && OTHER_SCHEME.test(authorization);
}

/** The credential in a request's headers, if any, or why the headers cannot be read. */
export function readCredential(headers: Headers): Presented | Refusal | undefined {
  const key = headers.get("x-api-key");
  const authorization = headers.get("authorization");
  if (key && authorization && !usesOtherScheme(authorization))
    return refusal("multiple_credentials", "Send X-API-Key or Authorization, not both.");
  if (key) return { secret: key, channel: "x-api-key" };
  if (!authorization) return undefined;
  const secret = BEARER.exec(authorization)?.[1];
  return secret
    ? { secret, channel: "authorization" }
    : refusal(
        "invalid_credential",
        'The Authorization header must be "Bearer", a space, and one key or token.',
      );
}

export function missingCredential(): Refusal {
  return refusal(
    "missing_credential",
    "Send a key in X-API-Key, or a key or token as Authorization: Bearer.",
  );
}
