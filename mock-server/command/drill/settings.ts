import { misconfigured } from "../../../src/errors/errors.js";
import { scrub } from "../../../src/errors/redact.js";
import type { DrillFault } from "../../drill/faults/catalog.js";
import { keysOf, usualKey } from "../../drill/run/stage.js";
import { readSettings, type Settings } from "../../drill/settings.js";
import { createMock } from "../../mock/create-mock.js";
import type { Fixtures } from "../../mock/seed/fixtures.js";
import { loadConfig } from "../config-file.js";
import { inFile } from "../files.js";
import type { DrillFlags } from "./contract.js";

function keyNamed(fixtures: Fixtures, name: string | undefined): string {
  if (name === undefined) return usualKey(fixtures, "Say which one the program gets, with --key.");
  const keys = keysOf(fixtures);
  // What was given is not repeated: it may be a secret in place of a name.
  const names = scrub([...keys.keys()].slice(0, 20).join(", ")) || "it has none";
  return keys.get(name.trim()) ?? misconfigured(`--key must name one of the seed's keys (${names}).`);
}

export async function settingsOf(flags: DrillFlags): Promise<Settings> {
  const { key, only, depth, maxRuns, timeout, harmless } = flags;
  for (const flag of ["seed", "config", "junit"] as const) {
    if (flags[flag]?.trim() === "") misconfigured(`--${flag} needs a file's name.`);
  }
  const config = flags.config === undefined ? {} : await loadConfig(flags.config);
  // Sown once here, so that what is wrong with it is told with the file's name.
  const tried = (seed: Uint8Array) => createMock({ ...config, seed }).then(() => seed);
  const seed = flags.seed === undefined ? undefined : await inFile(flags.seed, tried);
  return readSettings({
    mockOptions: { ...config, seed },
    credential: (fixtures) => keyNamed(fixtures, key),
    faults: flags.faults as DrillFault[] | undefined,
    only,
    depth,
    maxRuns,
    timeout,
    harmless,
  });
}
