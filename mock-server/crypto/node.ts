import {
  createCipheriv,
  createDecipheriv,
  createHmac,
  hash,
  randomFillSync,
  scrypt,
  scryptSync,
  timingSafeEqual,
} from "node:crypto";
import type { Primitives } from "./primitives.js";

const TAG_BYTES = 16;
/** Up to this N, hashing takes less time than a trip to the thread pool. */
const MAX_SYNC_COST = 64;

// Random bytes are drawn in bulk, because every request needs a few for its id.
const pool = Buffer.alloc(4096);
let used = pool.length;

export const primitives: Primitives = {
  sha256: (text) => hash("sha256", text),
  hmac: (key, text) => createHmac("sha256", key).update(text).digest(),
  async scrypt(password, salt, cost) {
    const options = { ...cost, maxmem: 256 * cost.r * (cost.N + cost.p + 2) };
    if (cost.N <= MAX_SYNC_COST) return scryptSync(password, salt, 32, options);
    return new Promise((resolve, reject) => {
      scrypt(password, salt, 32, options, (error, key) => (error ? reject(error) : resolve(key)));
    });
  },
  equal: (a, b) => a.length === b.length && timingSafeEqual(a, b),
  async encrypt(key, nonce, text) {
    const cipher = createCipheriv("aes-256-gcm", key, nonce);
    return Buffer.concat([cipher.update(text), cipher.final(), cipher.getAuthTag()]);
  },
  async decrypt(key, nonce, sealed) {
    const decipher = createDecipheriv("aes-256-gcm", key, nonce, { authTagLength: TAG_BYTES });
    decipher.setAuthTag(sealed.subarray(-TAG_BYTES));
    return Buffer.concat([decipher.update(sealed.subarray(0, -TAG_BYTES)), decipher.final()]).toString();
  },
  toHex: (bytes) => Buffer.from(bytes).toString("hex"),
  fromHex: (hex) => Buffer.from(hex, "hex"),
  randomHex(bytes) {
    if (used + bytes > pool.length) {
      randomFillSync(pool);
      used = 0;
    }
    used += bytes;
    return pool.toString("hex", used - bytes, used);
  },
};
