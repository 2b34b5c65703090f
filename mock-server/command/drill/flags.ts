import { type Command, InvalidArgumentError } from "commander";
import { parseDuration } from "../../../src/parse/duration.js";
import { EXIT_CANNOT_RUN } from "./contract.js";

const HELP = `
The program gets KEYWARD_API_URL, KEYWARD_API_KEY and KEYWARD_API_KEY_FILE, which follows a rotation.
It fails by exiting with a status other than 0.

The drill exits with 0 if it found nothing, 1 on findings, and 2 if it could not be held.

Example:
  keyward-server drill --seed seed.yaml -- python3 agent.py`;

function wholeNumber(lowest: number, highest: number) {
  return (text: string) => {
    const number = /^\s*(\d+|\d{1,3}(,\d{3})+)\s*$/.test(text)
      ? Number(text.replaceAll(",", ""))
      : Number.NaN;
    if (number >= lowest && number <= highest) return number;
    throw new InvalidArgumentError(`It must be a whole number from ${lowest} to ${highest}.`);
  };
}

function checkDuration(text: string): string {
  if (parseDuration(text)) return text;
  throw new InvalidArgumentError("It must be a time with a unit, such as 90s or 5m.");
}

function addFaults(text: string, earlier: string[] = []): string[] {
  return [
    ...earlier,
    ...text
      .toLowerCase()
      .replaceAll("-", "_")
      .split(/[\s,]+/)
      .filter(Boolean),
  ];
}

/** Adds `drill` to `keyward-server`. The mock is loaded only when it runs. */
export function addDrillCommand(program: Command): void {
  program
    .command("drill")
    .summary("Finds the credential failures that break a program.")
    .description(
      "Runs a program against the mock, then again with each fault at each request, and says what broke.",
    )
    .usage("[options] -- <command...>")
    .argument("<command...>", "the program and its arguments, which no shell reads")
    .option("--seed <file>", "a YAML or JSON seed, with your own API in its routes")
    .option("--config <file>", "your own scopes and tiers, as for the server")
    .option(
      "--key <tenant.key>",
      "the seed's key that the program gets (default: acme.ingest, or the only one)",
    )
    .option("--only <replay>", "run one case, and list its requests")
    .option("--faults <names>", "the faults to try, with commas between (default: all)", addFaults)
    .option("--depth <number>", "2 also tries pairs of faults (default: 1)", wholeNumber(1, 2))
    .option("--max-runs <number>", "the most runs (default: 1000)", wholeNumber(3, 10_000))
    .option("--timeout <time>", "the longest run (default: 30s more than twice a clean one)", checkDuration)
    .option(
      "--harmless <operation>",
      "one that may be repeated or left undone (repeatable)",
      (text, earlier: string[] = []) => [...earlier, text],
    )
    .option("--json", "print the report as JSON")
    .option("--junit <file>", "also write it as JUnit XML")
    .addHelpText("after", HELP)
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : EXIT_CANNOT_RUN))
    .action(async (words: string[], _flags, command: Command) => {
      process.exitCode = await (await import("./main.js")).drillProgram(words, command);
    });
}
