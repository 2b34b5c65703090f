import { misconfigured } from "../../../src/errors/errors.js";
import { scrub } from "../../../src/errors/redact.js";
import { type Core, transact } from "../../core/context.js";
import { ShapeFault } from "../shape.js";
import { checkSeed } from "./check-seed.js";
import type { Fixtures } from "./fixtures.js";
import { plant } from "./plant.js";

/** Fills the store from a seed in any of its forms, or refuses the seed whole. */
export async function loadSeed(core: Core, given: unknown): Promise<Fixtures> {
  // A promise, a URL or an `ArrayBuffer` would read as a seed with nothing in it.
  const kind = Object.prototype.toString.call(given).slice("[object ".length, -1);
  if (kind === "Promise") misconfigured("The seed is a promise. Await it first.");
  if (kind === "URL" || kind === "ArrayBuffer")
    misconfigured(
      `The seed cannot be given as ${kind}. Pass a file's contents, as a string or a Uint8Array.`,
    );
  const isFile = typeof given === "string" || ArrayBuffer.isView(given);
  // Loaded on first use: the YAML parser takes longer to load than the rest of the mock.
  const file = isFile ? (await import("./parse-seed.js")).parseSeed(given as string | Uint8Array) : undefined;
  const seed = file ? file.seed : given;
  try {
    checkSeed(core, seed);
    if (file && seed.version === undefined)
      throw new ShapeFault(["version"], "is required in a file; add version: 1");
    return await transact(core, [], null, (write) => plant(write, seed));
  } catch (error) {
    if (!(error instanceof ShapeFault)) throw error;
    return misconfigured(
      `The seed is wrong${file ? ` at line ${file.lineOf(error.path)}` : ""}: ${scrub(error.message)}`,
    );
  }
}
