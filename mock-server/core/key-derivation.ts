import { primitives } from "#crypto";

type Purpose =
  | "access-token"
  | "refresh-successor"
  | "idempotency-id"
  | "idempotency-fingerprint"
  | "idempotency-answer"
  | "login-throttle"
  | "signer";

/** The signing keys to verify with. The first is the current one, which signs everything new. */
export function acceptedKeys(keys: { signingKey: string; previousSigningKey: string | undefined }): string[] {
  return keys.previousSigningKey === undefined
    ? [keys.signingKey]
    : [keys.signingKey, keys.previousSigningKey];
}

/** 32 bytes that only the holder of the signing key can compute. No two purposes share an output. */
export function derive(signingKey: string, purpose: Purpose, ...inputs: string[]): Uint8Array {
  return primitives.hmac(signingKey, JSON.stringify(["keyward", purpose, ...inputs]));
}

export function deriveHex(signingKey: string, purpose: Purpose, ...inputs: string[]): string {
  return primitives.toHex(derive(signingKey, purpose, ...inputs));
}
