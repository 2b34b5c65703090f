import { primitives } from "#crypto";
import type { Random } from "../core/secrets.js";

/** How much of a seeded stream has been used. */
interface RandomState {
  draws: number;
}

/** Deterministic bytes from a seed, up to 32 at a time. Anyone who knows the seed knows every secret. */
export function seededRandom(seed: string, state: RandomState): Random {
  return (bytes) => primitives.sha256(`${seed}:${state.draws++}`).slice(0, bytes * 2);
}
