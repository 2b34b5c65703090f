import { misconfigured } from "../../../src/errors/errors.js";
import { scrub } from "../../../src/errors/redact.js";
import type { DrillFault } from "../../drill/faults/catalog.js";
import { defaultKey, keysOf } from "../../drill/run/environment.js";
import { readSettings, type Settings } from "../../drill/settings.js";
import { createMock } from "../../mock/create-mock.js";
import type { Fixtures } from "../../mock/seed/fixtures.js";
import { loadConfig } from "../config-file.js";
import { inFile } from "../files.js";
import type { DrillFlags } from "./options.js";

function keyNamed(fixtures: Fixtures, name: string | undefined): string {
  if (name === undefined) return defaultKey(fixtures, "Say which one the program gets, with --key.");
  const keys = keysOf(fixtures);
  // The error does not echo the value, in case the user passed a secret instead of a name.
  const names = scrub([...keys.keys()].slice(0, 20).join(", ")) || "it has none";
  return keys.get(name.trim()) ?? misconfigured(`--key must name one of the seed's keys (${names}).`);
}

export async function settingsOf(flags: DrillFlags): Promise<Settings> {
  const { key, only, depth, maxRuns, timeout, harmless } = flags;
  for (const flag of ["seed", "config", "junit"] as const) {
    if (flags[flag]?.trim() === "") misconfigured(`--${flag} needs a file's name.`);
  }
  const config = flags.config === undefined ? {} : await loadConfig(flags.config);
  // Load the seed once here, so that an error in it is reported with the file's name.
  const validate = (seed: Uint8Array) => createMock({ ...config, seed }).then(() => seed);
  const seed = flags.seed === undefined ? undefined : await inFile(flags.seed, validate);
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
