import type { Command, Option } from "commander";
import { misconfigured } from "../../src/errors/errors.js";
import { DATABASE_GROUP, type Flags, MOCK_GROUP } from "./flags.js";
import { isLoopbackHost } from "./serve/host.js";

const HOW = "Pass --database-url, or set KEYWARD_DATABASE_URL.";

/** A flag that would have no effect is refused, so that nobody relies on it. A variable may be there for another run. */
function refuseFlags(program: Command, isRefused: (option: Option) => boolean, reason: string): void {
  const typed = program.options.filter((option) => {
    const name = option.attributeName();
    // `--signup` and `--no-signup` share a name, and the value tells which was typed.
    return (
      program.getOptionValueSource(name) === "cli" &&
      option.negate === (program.getOptionValue(name) === false)
    );
  });
  const refused = typed.find(isRefused);
  if (refused) misconfigured(`${refused.long} ${reason}`);
}

/** The URL of the database to serve from, or undefined for the mock. */
export function chooseDatabase(program: Command): string | undefined {
  const { controlToken, databaseUrl, host, port, metricsPort } = program.opts<Flags>();
  if (metricsPort === undefined)
    refuseFlags(program, ({ long }) => long === "--metrics-host", "needs --metrics-port.");
  if (metricsPort && metricsPort === port) misconfigured("--metrics-port must differ from --port.");
  if (databaseUrl?.trim()) {
    refuseFlags(
      program,
      ({ helpGroupHeading }) => helpGroupHeading === MOCK_GROUP,
      "is for the mock, and a database is named by --database-url or KEYWARD_DATABASE_URL. Drop one or the other.",
    );
    return databaseUrl;
  }
  if (program.getOptionValueSource("controlToken") === "cli" && !controlToken?.trim())
    misconfigured("--control-token is empty.");
  // A secret that failed to load must not put a mock, with its well-known password, in a real server's place.
  const isExposed = !isLoopbackHost(host);
  const hasSigningKey = Boolean(process.env.KEYWARD_SIGNING_KEY);
  if (databaseUrl !== undefined) {
    if (program.getOptionValueSource("databaseUrl") === "cli") misconfigured("--database-url is empty.");
    if (isExposed || hasSigningKey)
      misconfigured(
        "KEYWARD_DATABASE_URL is empty. Set it to a postgres:// URL, or unset it to run the mock.",
      );
  }
  if (isExposed && hasSigningKey)
    misconfigured(`KEYWARD_SIGNING_KEY is set, but no database. ${HOW} To run the mock, unset the key.`);
  refuseFlags(
    program,
    ({ helpGroupHeading }) => helpGroupHeading === DATABASE_GROUP,
    `needs a database. ${HOW}`,
  );
  return undefined;
}

/** The URL of the database that a subcommand acts on. */
export function operatorDatabase(program: Command): string {
  refuseFlags(
    program,
    ({ long = "" }) => !["--database-url", "--config", "--json"].includes(long),
    "is for serving, and has no use in this command.",
  );
  return program.opts<Flags>().databaseUrl?.trim() || misconfigured(`This command needs a database. ${HOW}`);
}
