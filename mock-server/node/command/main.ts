#!/usr/bin/env node
import { Command } from "commander";
import { isKeywardError } from "../../../src/errors/errors.js";
import { version } from "../../../src/generated/version.js";
import { addFlags, type Flags } from "./flags.js";
import { mockService } from "./mock-mode.js";
import { run } from "./run.js";

const program = new Command("keyward-server")
  .description("Serves the Keyward API from a mock in memory.")
  .version(version);
addFlags(program).action(async (flags: Flags) => run(await mockService(flags), flags));

try {
  await program.parseAsync();
} catch (error) {
  if (!isKeywardError(error)) throw error;
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
}
