import { misconfigured } from "../../../src/errors/errors.js";
import { type Core, transact } from "../../core/context.js";
import { explainInvalidValues, readDocument } from "../../input/document.js";
import type { Fixtures } from "./fixtures.js";
import { insertSeed } from "./insert-seed.js";
import { readSeed } from "./read-seed.js";
import type { SeedRoute } from "./seed.js";

/** Fills the store from a seed in any of its forms, or refuses the seed whole. `finish` may refuse it too. */
export function loadSeed(
  core: Core,
  given: unknown,
  finish: (fixtures: Fixtures, routes: readonly SeedRoute[]) => void,
): Promise<void> {
  // A promise, a URL or an `ArrayBuffer` would read as a seed with nothing in it.
  const kind = Object.prototype.toString.call(given).slice("[object ".length, -1);
  if (kind === "Promise") misconfigured("The seed is a promise. Await it first.");
  if (kind === "URL" || kind === "ArrayBuffer")
    misconfigured(
      `The seed cannot be given as ${kind}. Pass a file's contents, as a string or a Uint8Array.`,
    );
  const isFile = typeof given === "string" || ArrayBuffer.isView(given);

  async function load(value: unknown): Promise<void> {
    const seed = readSeed(core, value, isFile);
    finish(await transact(core, [], null, (write) => insertSeed(write, seed)), seed.routes ?? []);
  }
  return isFile
    ? readDocument("The seed", given as string | Uint8Array, load)
    : explainInvalidValues("The seed", () => load(given));
}
