/** scrypt's work factors. */
export interface ScryptCost {
  N: number;
  r: number;
  p: number;
}

/** What `#crypto` gives: node:crypto in Node, and @noble/hashes with Web Crypto elsewhere. */
export interface Primitives {
  /** SHA-256 of UTF-8 text, as hex. */
  sha256(text: string): string;
  /** HMAC-SHA-256. */
  hmac(key: Uint8Array | string, text: string): Uint8Array;
  /** 32 bytes of scrypt. */
  scrypt(password: string, salt: string, cost: ScryptCost): Promise<Uint8Array>;
  equal(a: Uint8Array, b: Uint8Array): boolean;
  /** AES-256-GCM, with the tag after the ciphertext. */
  encrypt(key: Uint8Array, nonce: Uint8Array, text: string): Promise<Uint8Array>;
  /** Rejects when the key is wrong or the bytes were changed. */
  decrypt(key: Uint8Array, nonce: Uint8Array, sealed: Uint8Array): Promise<string>;
  toHex(bytes: Uint8Array): string;
  fromHex(hex: string): Uint8Array;
  /** Hex of cryptographically secure random bytes. */
  randomHex(bytes: number): string;
}
