#!/usr/bin/env node
import { Command } from "commander";
import { EXIT, Failure } from "../../../src/cli/failure.js";
import { isKeywardError, misconfigured } from "../../../src/errors/errors.js";
import { version } from "../../../src/generated/version.js";
import { UnavailableError } from "../../store/unavailable.js";
import { addFlags } from "./flags.js";
import { chooseDatabase, operatorDatabase } from "./mode.js";
import { run } from "./run.js";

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
    if (program.args.length > 0)
      misconfigured("Unknown command. There are set-tier and set-password; to serve, give only flags.");
    const url = chooseDatabase(program);
    const service = url
      ? (await import("./database-mode.js")).databaseService(url, program.opts())
      : (await import("./mock-mode.js")).mockService(program.opts());
    await run(await service, program.opts());
  });

function operatorCommand(name: string): Command {
  return program
    .command(name)
    .allowExcessArguments(false)
    .addHelpText("after", "\nIt acts on the database of --database-url or KEYWARD_DATABASE_URL.");
}

operatorCommand("set-tier")
  .description("Moves a tenant to another rate limit tier.")
  .argument("<tenant-id>", "such as tnt_…, from GET /v1/me")
  .argument("<tier>", "free, basic, pro or enterprise")
  .action(async (tenantId: string, tier: string) =>
    (await import("./operator.js")).setTier(operatorDatabase(program), tenantId, tier),
  );

operatorCommand("set-password")
  .description("Sets a user's password, typed at a prompt or piped in, and ends their logins.")
  .argument("<email>", "the user's address")
  .action(async (email: string) =>
    (await import("./operator.js")).setPassword(operatorDatabase(program), email),
  );

try {
  await program.parseAsync();
} catch (error) {
  if (!(isKeywardError(error) || error instanceof UnavailableError || error instanceof Failure)) throw error;
  console.error(`error: ${error.message}`);
  process.exitCode = error instanceof Failure && error.kind === "cancelled" ? EXIT.cancelled : 1;
}
