import { hmac } from "@noble/hashes/hmac.js";
import { scryptAsync } from "@noble/hashes/scrypt.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, hexToBytes, randomBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import type { Primitives } from "./primitives.js";

async function aesGcm(use: "encrypt" | "decrypt", key: Uint8Array, nonce: Uint8Array, data: Uint8Array) {
  const imported = await crypto.subtle.importKey("raw", new Uint8Array(key), "AES-GCM", false, [use]);
  const algorithm = { name: "AES-GCM", iv: new Uint8Array(nonce) };
  return new Uint8Array(await crypto.subtle[use](algorithm, imported, new Uint8Array(data)));
}

export const primitives: Primitives = {
  sha256: (text) => bytesToHex(sha256(utf8ToBytes(text))),
  hmac: (key, text) => hmac(sha256, typeof key === "string" ? utf8ToBytes(key) : key, utf8ToBytes(text)),
  scrypt: (password, salt, cost) => scryptAsync(password, salt, { ...cost, dkLen: 32 }),
  equal: (a, b) =>
    a.length === b.length && a.reduce((diff, byte, at) => diff | (byte ^ (b[at] ?? 0)), 0) === 0,
  encrypt: (key, nonce, text) => aesGcm("encrypt", key, nonce, utf8ToBytes(text)),
  decrypt: async (key, nonce, sealed) =>
    new TextDecoder().decode(await aesGcm("decrypt", key, nonce, sealed)),
  toHex: bytesToHex,
  fromHex: hexToBytes,
  randomHex: (bytes) => bytesToHex(randomBytes(bytes)),
};
