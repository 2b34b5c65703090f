import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { Command } from "commander";
import { isKeywardError, misconfigured } from "../../../src/errors/errors.js";
import { EXIT, reasonOf } from "../../../src/terminal/failure.js";
import { createReport } from "../../drill/report/report.js";
import type { Results } from "../../drill/results.js";
import { runDrill } from "../../drill/run-drill.js";
import type { Settings } from "../../drill/settings.js";
import { junitOf, UNFINISHED } from "./junit.js";
import { type DrillFlags, EXIT_CANNOT_RUN } from "./options.js";
import { runProgram } from "./program.js";
import { replayLine } from "./replay-line.js";
import { settingsOf } from "./settings.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * Commander parses the parent command's flags wherever they appear. Those that `drill` shares are merged in,
 * and any other is refused, since it would be silently ignored.
 */
function flagsOf(command: Command): DrillFlags {
  const { options, parent } = command;
  const stray = parent?.options.find(
    (option) =>
      parent.getOptionValueSource(option.attributeName()) === "cli" &&
      !options.some(({ long }) => long === option.long),
  );
  if (stray) misconfigured(`drill has no ${stray.long}. If it is your program's, put -- before the program.`);
  return command.optsWithGlobals();
}

function save(path: string, text: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  } catch (error) {
    misconfigured(`Cannot write ${path}: ${reasonOf(error)}.`);
  }
}

async function drillInTempFolder(
  words: string[],
  flags: DrillFlags,
  settings: Settings,
  interrupt: AbortSignal,
): Promise<Results> {
  const folder = mkdtempSync(join(tmpdir(), "keyward-drill-"));
  try {
    return await runDrill(
      {
        kind: "program",
        run: (context, observer) => runProgram(words, join(folder, "key"), context, observer),
        replayLine: (replay) => replayLine(words, flags, replay),
      },
      settings,
      interrupt,
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Drills a program, prints the report, and resolves to the exit status. */
export async function drillProgram(words: string[], command: Command): Promise<number> {
  const interrupt = new AbortController();
  // The program is in a process group of its own, which the terminal's signals do not reach.
  for (const signal of SIGNALS) process.on(signal, () => interrupt.abort());
  try {
    const flags = flagsOf(command);
    const settings = await settingsOf(flags);
    // Written first, so that a bad path fails before a long drill, and a failed drill leaves no stale result.
    if (flags.junit !== undefined) save(flags.junit, UNFINISHED);
    const results = await drillInTempFolder(words, flags, settings, interrupt.signal);
    const report = createReport(results);
    console.log(flags.json ? JSON.stringify(report, null, 2) : report);
    if (flags.junit !== undefined) save(flags.junit, junitOf(results));
    if (interrupt.signal.aborted) return EXIT.cancelled;
    return report.findings.length > 0 ? 1 : report.ok ? 0 : EXIT_CANNOT_RUN;
  } catch (error) {
    if (interrupt.signal.aborted) return EXIT.cancelled;
    if (!isKeywardError(error)) throw error;
    console.error(`error: ${error.message}`);
    return EXIT_CANNOT_RUN;
  }
}
