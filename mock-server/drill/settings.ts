import { misconfigured } from "../../src/errors/errors.js";
import { scrub } from "../../src/errors/redact.js";
import { mustBeDuration } from "../mock/clock.js";
import type { Seed } from "../mock/seed/seed.js";
import { FAULTS, readFault } from "./faults/catalog.js";
import type { DrillOptions } from "./options.js";
import { readReplay } from "./replay.js";

export const CLEAN_RUNS = 2;
const DEFAULT_RUNS = 1000;
const MAX_RUNS = 10_000;
const MAX_TIMEOUT = 86_400_000;

/** The options that do not depend on what kind of agent it is. */
export type CommonOptions = Omit<DrillOptions<unknown, Seed | string | Uint8Array>, "run">;
export type Settings = ReturnType<typeof readSettings>;

function readList(name: string, list: unknown): string[] {
  const isList = Array.isArray(list) && list.every((item) => typeof item === "string");
  return isList ? list.map((item) => item.trim()) : misconfigured(`${name} must be an array of strings.`);
}

function readTimeout(given: unknown): number {
  const timeout = mustBeDuration("timeout", given);
  return timeout > 0 && timeout <= MAX_TIMEOUT
    ? timeout
    : misconfigured("timeout must be from 1 ms to a day.");
}

export function readSettings(options: CommonOptions) {
  const { setup, check, credential, mockOptions = {}, only, timeout } = options;
  const { faults = FAULTS, depth = 1, maxRuns = DEFAULT_RUNS, harmless = [] } = options;
  for (const [name, value] of Object.entries({ setup, check, credential })) {
    if (value !== undefined && typeof value !== "function") misconfigured(`${name} must be a function.`);
  }
  if (typeof mockOptions !== "object" || !mockOptions) misconfigured("mockOptions must be an object.");
  if (depth !== 1 && depth !== 2) misconfigured(`depth must be 1 or 2, not ${scrub(JSON.stringify(depth))}.`);
  if (!Number.isInteger(maxRuns) || maxRuns <= CLEAN_RUNS || maxRuns > MAX_RUNS)
    misconfigured("maxRuns must be a whole number from 3 to 10,000.");
  const chosen = readList("faults", faults).map(readFault);
  if (chosen.length === 0) misconfigured("faults is empty. Leave it out to try them all.");

  return {
    setup,
    check,
    credential,
    mockOptions,
    depth,
    maxRuns,
    only: only === undefined ? undefined : readReplay(only),
    faults: FAULTS.filter((fault) => chosen.includes(fault)),
    timeout: timeout === undefined ? undefined : readTimeout(timeout),
    harmless: new Set(readList("harmless", harmless)),
  };
}
