import { primitives } from "#crypto";
import type { ScryptCost } from "../../crypto/primitives.js";
import type { Random } from "../secrets.js";
import { FairQueue } from "./fair-queue.js";
import { networkOf } from "./network.js";

/** OWASP's minimum for scrypt. One hash takes 128 MiB. */
export const FULL_COST: ScryptCost = { N: 2 ** 17, r: 8, p: 1 };
export const WEAK_COST: ScryptCost = { N: 2 ** 4, r: 1, p: 1 };

/** Half of Node's thread pool, so that file and DNS operations can still run. */
const MAX_RUNNING = 2;
const MAX_WAITING = 100;
const HASH_FORMAT = /^\$scrypt\$ln=(\d+),r=(\d+),p=(\d+)\$([0-9a-f]+)\$([0-9a-f]+)$/;

/** Salted scrypt in a self-describing hash, with a bound on how many run at once. */
export class Passwords {
  readonly #queue = new FairQueue(MAX_RUNNING, MAX_WAITING, "Too many passwords are waiting to be hashed.");

  constructor(private readonly cost: ScryptCost) {}

  get load(): FairQueue["load"] {
    return this.#queue.load;
  }

  async hash(password: string, random: Random, clientAddress = ""): Promise<string> {
    const { N, r, p } = this.cost;
    const salt = random(16);
    const key = await this.#stretch(password, salt, this.cost, clientAddress);
    return `$scrypt$ln=${Math.log2(N)},r=${r},p=${p}$${salt}$${primitives.toHex(key)}`;
  }

  /** Without a hash it does the same work and returns false, so timing does not tell who has an account. */
  async matches(password: string, hash: string | null | undefined, clientAddress: string): Promise<boolean> {
    const [, ln, r, p, salt = "", expected] = HASH_FORMAT.exec(hash ?? "") ?? [];
    const cost = expected ? { N: 2 ** Number(ln), r: Number(r), p: Number(p) } : this.cost;
    const key = await this.#stretch(password, salt, cost, clientAddress);
    return expected !== undefined && primitives.equal(key, primitives.fromHex(expected));
  }

  #stretch(password: string, salt: string, cost: ScryptCost, clientAddress: string): Promise<Uint8Array> {
    // Keyboards differ in how they compose the same characters.
    const run = () => primitives.scrypt(password.normalize("NFKC"), salt, cost);
    return cost.N <= WEAK_COST.N ? run() : this.#queue.run(networkOf(clientAddress), run);
  }
}
