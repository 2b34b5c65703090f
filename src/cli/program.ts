import { Command, Option } from "commander";
import { version } from "../generated/version.js";
import { fail } from "../terminal/failure.js";
import { oneOf } from "../terminal/flag-values.js";
import { paint } from "../terminal/text.js";
import type { Cli } from "./cli.js";
import { addDatasets } from "./commands/datasets.js";
import { define, withExamples } from "./commands/define.js";
import { addIdentity } from "./commands/identity.js";
import { addInvitations } from "./commands/invitations.js";
import { addKeys } from "./commands/keys/index.js";
import { addLogin } from "./commands/login.js";
import { addLogout } from "./commands/logout.js";
import { addMembers } from "./commands/members.js";
import { addReports } from "./commands/reports.js";
import { addRobots } from "./commands/robots.js";
import { addSessions } from "./commands/sessions/index.js";
import { addSignup } from "./commands/signup.js";
import { DEFAULT_URL } from "./settings/target.js";
import { rewordUsageError } from "./usage-error.js";

const REFERENCE = `
Environment:
  KEYWARD_API_URL, KEYWARD_API_KEY, KEYWARD_TOKEN, KEYWARD_PROFILE,
  KEYWARD_CONFIG_DIR, NO_COLOR. Flags come first, then these, then the profile.

Exit codes:
  0 done, 1 unexpected, 2 bad input, 3 configuration, 4 not authenticated,
  5 not permitted, 6 not found, 7 conflict, 8 rate limited,
  9 server unavailable, 10 review findings, 130 cancelled`;

function globalOptions(): Option[] {
  return [
    new Option("--url <url>", `the server (default: ${DEFAULT_URL})`),
    new Option("--profile <name>", "the stored profile to use"),
    new Option("--dotenv <file>", "read KEYWARD_* variables from this file"),
    new Option("-o, --output <format>", "table or json").argParser(oneOf("table", "json")),
    new Option("--allow-insecure-http", "allow plain HTTP to another machine"),
  ];
}

/**
 * Every command gets the global flags as its own. If the root took them from anywhere in the line,
 * it would also take a name or password that looks like one.
 */
function finish(command: Command, cli: Cli): void {
  for (const option of globalOptions()) {
    const name = option.attributeName();
    command.addOption(option.helpGroup("Global options:"));
    command.on(`option:${option.name()}`, () => {
      cli.flags = { ...cli.flags, [name]: command.getOptionValue(name) };
    });
  }
  command
    .helpCommand(false)
    .addHelpOption(new Option("-h, --help", "show help").helpGroup("Global options:"));
  command.configureOutput({ outputError: (message) => fail("usage", rewordUsageError(message, command)) });
  for (const child of command.commands) finish(child, cli);
}

/** Replaces commander's `help` command, which handles only one level of subcommands and ignores unknown names. */
function addHelp(program: Command): void {
  define(program, "help", "Show help for a command", "help keys create")
    .argument("[command...]")
    .action((names: string[]) => {
      let command = program;
      for (const name of names) {
        command =
          command.commands.find((child) => child.name() === name) ??
          command.error(`unknown command '${name}'`);
      }
      command.help();
    });
}

export function createProgram(cli: Cli): Command {
  const program = new Command("keyward")
    .description("Manage Keyward's keys, sessions, robots and members.")
    .enablePositionalOptions()
    .exitOverride()
    .configureHelp({
      subcommandTerm: (command) => command.name(),
      styleTitle: (title) => paint(process.stdout, "bold", title),
    });

  program.commandsGroup("Logging in:");
  for (const add of [addLogin, addSignup, addLogout, addIdentity]) add(program, cli);
  program.commandsGroup("Credentials:");
  for (const add of [addKeys, addSessions, addRobots]) add(program, cli);
  program.commandsGroup("The tenant:");
  for (const add of [addMembers, addInvitations, addDatasets, addReports]) add(program, cli);
  addHelp(program.commandsGroup("Help:"));

  finish(program, cli);
  program.optionsGroup("Global options:").version(version, "-V, --version", "show the version");
  return withExamples(program, [
    "login",
    'keys create --name "Search Bot" --scopes datasets:read,search:query',
    "keys list --output json",
  ]).addHelpText("after", REFERENCE);
}
