#!/usr/bin/env node
import { Command } from "commander";
import { isKeywardError, misconfigured } from "../../src/errors/errors.js";
import { version } from "../../src/generated/version.js";
import { EXIT, Failure } from "../../src/terminal/failure.js";
import { printable } from "../../src/terminal/text.js";
import { UnavailableError } from "../store/unavailable.js";
import { addDrillCommand } from "./drill/flags.js";
import { addFlags } from "./flags.js";
import { chooseDatabase } from "./mode.js";
import { addOperatorCommands } from "./operate/commands.js";
import { run } from "./serve/run.js";

/** Commander repeats what it does not understand, which may be a password or a URL that holds one. */
function withoutSecrets(message: string): string {
  return message.replace(/('--[\w-]+)=.*'/s, "$1'").replace(/:\/\/.*'/s, "://…'");
}

const program: Command = new Command("keyward-server")
  .description("Serves the Keyward API: a mock in memory or, given a database, the real thing.")
  .version(version)
  .configureOutput({ outputError: (message, write) => write(withoutSecrets(message)) });

// Each mode is loaded only when chosen, so a real server never holds the mock's code.
addFlags(program)
  .allowExcessArguments()
  .action(async () => {
    const commands = program.commands.map((command) => command.name()).join(", ");
    if (program.args.length > 0)
      misconfigured(`Unknown command. There are ${commands}; to serve, give only flags.`);
    const url = chooseDatabase(program);
    const service = url
      ? (await import("./serve/database-mode.js")).databaseService(url, program.opts())
      : (await import("./serve/mock-mode.js")).mockService(program.opts());
    await run(await service, program.opts());
  });

addOperatorCommands(program);
addDrillCommand(program);

try {
  await program.parseAsync();
} catch (error) {
  if (!(isKeywardError(error) || error instanceof UnavailableError || error instanceof Failure)) throw error;
  console.error(`error: ${printable(error.message)}`);
  process.exitCode = error instanceof Failure && error.kind === "cancelled" ? EXIT.cancelled : 1;
}
