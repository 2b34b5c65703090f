import { type Command, InvalidArgumentError } from "commander";
import { parseDuration } from "../../../src/parse/duration.js";
import { parseWholeNumber } from "../../../src/parse/numbers.js";
import { isProblem } from "../../../src/parse/problem.js";
import { foldWord, splitList } from "../../../src/parse/words.js";
import { EXIT_CANNOT_RUN } from "./options.js";

const HELP = `
The program gets KEYWARD_API_URL, KEYWARD_API_KEY and KEYWARD_API_KEY_FILE, which follows a rotation.
It fails by exiting with a status other than 0.

The drill exits with 0 if it found nothing, 1 on findings, and 2 if it could not be held.

Example:
  keyward-server drill --seed seed.yaml -- python3 agent.py`;

function wholeNumber(min: number, max: number) {
  return (text: string) => {
    const number = parseWholeNumber(text, { min, max });
    if (isProblem(number)) throw new InvalidArgumentError(`It ${number.problem}.`);
    return number;
  };
}

function checkDuration(text: string): string {
  const duration = parseDuration(text);
  if (!isProblem(duration)) return text;
  throw new InvalidArgumentError(
    duration.code === "ambiguous"
      ? `It ${duration.problem}.`
      : "It must be a time with a unit, such as 90s or 5m.",
  );
}

/** A name that is not a fault's is passed on, for the drill to suggest the nearest. */
function addFaults(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...splitList(text).map(foldWord)];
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
