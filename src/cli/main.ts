#!/usr/bin/env node
import { CommanderError } from "commander";
import { codeOf, EXIT, reasonOf } from "../terminal/failure.js";
import { complain, warn } from "../terminal/messages.js";
import { Cli } from "./cli.js";
import { explain } from "./explain.js";
import { createProgram } from "./program.js";

const cli = new Cli();

process.stderr.on("error", () => {});
process.stdout.on("error", (error) => {
  // A reader that has seen enough, such as `head`, is no failure.
  if (codeOf(error) === "EPIPE") return;
  complain(`The output could not be written: ${reasonOf(error)}. The command itself took effect.`);
  process.exitCode = EXIT.unexpected;
});

// With a handler, Ctrl-C cannot land in the middle of writing the credentials file.
process.once("SIGINT", () => {
  if (cli.hasSentChange) warn("Interrupted. A change was already sent, so check whether it took effect.");
  // A shell stops its loop only if the command dies of the signal.
  process.kill(process.pid, "SIGINT");
});

try {
  await createProgram(cli).parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    // Commander has printed the help or the version.
    process.exitCode = error.exitCode && EXIT.usage;
  } else {
    const { kind, message } = explain(error, cli.target);
    complain(message);
    process.exitCode = EXIT[kind];
  }
}
