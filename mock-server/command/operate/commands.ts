import { type Command, InvalidArgumentError, Option } from "commander";
import { addToList, oneOf } from "../../../src/terminal/flag-values.js";
import type { Flags } from "../flags.js";
import { operatorDatabase } from "../mode.js";
import type { OperatorSettings } from "./operate.js";

const TENANT_ID = ["<tenant-id>", "such as tnt_…, from `tenants list`"] as const;
const SHARED_FLAGS = `
It acts on the database of --database-url or KEYWARD_DATABASE_URL, with the scopes and tiers of
--config or KEYWARD_CONFIG. --json prints the result as JSON.`;

const trim = (text: string) => text.trim();

function readEncoding(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw new InvalidArgumentError("It must name an encoding, such as windows-1252.");
  }
}

/** Only their descriptions. Each one's code is loaded when it is run. */
export function addOperatorCommands(program: Command): void {
  const settings = (): OperatorSettings => ({ url: operatorDatabase(program), flags: program.opts<Flags>() });
  const command = (parent: Command, name: string, description: string) =>
    parent
      .command(name)
      .description(description)
      .allowExcessArguments(false)
      .addHelpText("after", SHARED_FLAGS);
  const tenantActions = () => import("./tenants.js");

  const tenants = program
    .command("tenants")
    .description("Creates, lists, suspends, exports and deletes tenants.");
  command(tenants, "create", "Makes a tenant and its owner, whose password is typed at a prompt or piped in.")
    .argument("<name>", "the tenant's name", trim)
    .requiredOption("--owner <email>", "the owner's address", trim)
    .option("--tier <tier>", "its tier (default: the default tier)")
    .action(async (name, options) => (await tenantActions()).create(settings(), name, options));
  command(tenants, "list", "Lists every tenant, oldest first.").action(async () =>
    (await tenantActions()).list(settings()),
  );
  command(tenants, "suspend", "Refuses all of a tenant's credentials until it is resumed.")
    .argument(...TENANT_ID, trim)
    .action(async (id) => (await tenantActions()).suspend(settings(), id));
  command(tenants, "resume", "Lets a suspended tenant back in.")
    .argument(...TENANT_ID, trim)
    .action(async (id) => (await tenantActions()).resume(settings(), id));
  command(tenants, "export", "Prints a tenant's records as JSON Lines, with no secrets or hashes.")
    .argument(...TENANT_ID, trim)
    .action(async (id) => (await tenantActions()).exportRecords(settings(), id));
  command(tenants, "delete", "Deletes a tenant and all its records, for good. It asks first.")
    .argument(...TENANT_ID, trim)
    .option("--confirm", "do not ask")
    .action(async (id, options) => (await tenantActions()).remove(settings(), id, options));

  command(program, "set-tier", "Moves a tenant to another tier.")
    .argument(...TENANT_ID, trim)
    .argument("<tier>", "free, basic, pro, enterprise, or one from --config")
    .action(async (id, tier) => (await tenantActions()).setTier(settings(), id, tier));

  command(
    program,
    "set-password",
    "Sets a user's password, typed at a prompt or piped in, and ends their logins.",
  )
    .argument("<email>", "the user's address", trim)
    .action(async (email) => (await import("./passwords.js")).setPassword(settings(), email));

  command(
    program,
    "revoke-secret",
    "Revokes leaked keys and tokens, typed at a prompt or piped in one to a line.",
  ).action(async () => (await import("./revoke-secret.js")).revokeSecrets(settings()));

  command(
    program,
    "import-keys",
    "Adds keys that were issued elsewhere, by their SHA-256 hashes: all or none.",
  )
    .argument("<file>", "CSV or JSON Lines, with hash, scopes, name and expires_at")
    .option("--tenant <tenant-id>", "the tenant of rows that have no tenant_id", trim)
    .option("--scopes <scopes>", "the scopes of rows that have none", addToList)
    .option("--dry-run", "check every row, and change nothing")
    .option(
      "--ignore <columns>",
      "columns to leave out, separated by commas",
      (text, earlier: string[] = []) => [...earlier, ...text.split(",")],
    )
    .option("--utc", "take times that have no zone as UTC")
    .option(
      "--dates <order>",
      "how to read 03/04/2031: day-first or month-first",
      oneOf("day-first", "month-first"),
    )
    .addOption(
      new Option("--encoding <name>", "the code page of a file that is not Unicode").argParser(readEncoding),
    )
    .action(async (file, options) =>
      (await import("../import/import-keys.js")).importFile(settings(), file, options),
    );
}
