import { primitives } from "#crypto";

/** Hex of this many random bytes. */
export type Random = (bytes: number) => string;

/** How each kind of secret starts. Prefixes are for people and secret scanners: nothing is decided by one. */
export interface Prefixes {
  /** Standard keys. Default `ipto_`. */
  standard: string;
  /** Service keys. Default `sk_live_`. */
  service: string;
  /** Personal keys. Default `tp_`. */
  personal: string;
  /** Session tokens. Default `st_`. */
  session: string;
  /** Robot tokens. Default `ptk_live_`. */
  robot: string;
  /** Login tokens. Default `sess_`. */
  login: string;
  /** Refresh tokens. Default `rt_`. */
  refresh: string;
  /** Invitation tokens. Default `invite_`. */
  invitation: string;
}

export const DEFAULT_PREFIXES: Prefixes = {
  standard: "ipto_",
  service: "sk_live_",
  personal: "tp_",
  session: "st_",
  robot: "ptk_live_",
  login: "sess_",
  refresh: "rt_",
  invitation: "invite_",
};

/** Longer than any key or token that is issued. */
export const MAX_SECRET_LENGTH = 4096;

interface SecretSource {
  random: Random;
  prefixes: Prefixes;
}

/**
 * The SHA-256 of a key or token, as lower-case hex: the only form in which a store holds it.
 *
 * @example
 * ```ts
 * import { hashSecret } from "keyward/server";
 *
 * console.log(hashSecret("tp_0123456789abcdef0123456789abcdef"));
 * ```
 */
export function hashSecret(secret: string): string {
  return primitives.sha256(secret);
}

export function newSecret({ random, prefixes }: SecretSource, kind: keyof Prefixes): string {
  if (kind === "standard") return `${prefixes.standard}${random(4)}_${random(24)}`;
  return prefixes[kind] + random(kind === "personal" ? 16 : 32);
}

export function newRequestId(random: Random = primitives.randomHex): string {
  return ["req", random(8)].join("_");
}

export function newId({ random }: Pick<SecretSource, "random">, prefix: string): string {
  // Joining makes one flat string; `+` would keep both halves alive for as long as the row.
  return [prefix, random(10)].join("_");
}
