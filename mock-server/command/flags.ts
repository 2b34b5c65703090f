import { type Command, InvalidArgumentError, Option } from "commander";
import { parseWholeNumber, type Range } from "../../src/parse/numbers.js";
import { isProblem } from "../../src/parse/problem.js";
import { splitList } from "../../src/parse/words.js";
import { readHost } from "./serve/host.js";

export const MOCK_GROUP = "For the mock:";
export const DATABASE_GROUP = "For PostgreSQL (KEYWARD_SIGNING_KEY must be set):";

export interface Flags {
  port: number;
  host: string;
  json?: boolean;
  config?: string;
  metricsPort?: number;
  metricsHost?: string;
  publicUrl?: string;
  basePath?: string;
  corsOrigin?: string[];
  defaultTier?: string;
  signup?: boolean;
  seed?: string;
  state?: string;
  now?: string;
  randomSeed?: string;
  rateLimits: boolean;
  controlToken?: string;
  databaseUrl?: string;
  trustProxy?: number;
}

function wholeNumber(range: Range, problem: string): (text: string) => number {
  return (text) => {
    const number = parseWholeNumber(text, range);
    if (!isProblem(number)) return number;
    throw new InvalidArgumentError(`It ${number.code === "ambiguous" ? number.problem : problem}.`);
  };
}

const readPort = wholeNumber({ max: 65_535 }, "must be a number from 0 to 65535");
const readProxyCount = wholeNumber({ min: 1, max: 9 }, "must be the number of proxies in front, from 1 to 9");

function addOrigins(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...splitList(text)];
}

export function addFlags(command: Command): Command {
  return command
    .option("--port <number>", "0 takes any free port", readPort, 8080)
    .option("--host <address>", "the address to listen on", readHost, "127.0.0.1")
    .addOption(
      new Option("--config <file>", "scopes, tiers, quotas and more, in YAML or JSON; flags win over it").env(
        "KEYWARD_CONFIG",
      ),
    )
    .option("--json", "print one line of JSON when ready")
    .option("--cors-origin <origin>", "a web origin that may call the API (repeatable)", addOrigins)
    .option("--default-tier <tier>", "a new tenant's tier (default: free)")
    .option("--signup", "let anyone sign up (the default)")
    .option("--no-signup", "let users in by invitation only")
    .option("--public-url <url>", "the address that callers see")
    .option("--base-path <path>", "serve the routes under this path, such as /auth")
    .option("--metrics-port <number>", "serve Prometheus metrics on this port", readPort)
    .option("--metrics-host <address>", "the address to serve them on (default: that of --host)", readHost)
    .optionsGroup(DATABASE_GROUP)
    .addOption(new Option("--database-url <url>", "serve from this database").env("KEYWARD_DATABASE_URL"))
    .addOption(
      new Option(
        "--trust-proxy [count]",
        "take the client's address from X-Forwarded-For, behind this many proxies",
      )
        .preset("1")
        .argParser(readProxyCount),
    )
    .optionsGroup(MOCK_GROUP)
    .option("--seed <file>", "a YAML or JSON seed")
    .option("--state <file>", "keep the state in this file, and read it at the next start")
    .option("--now <time>", "start with the clock frozen at this time")
    .option("--random-seed <seed>", "with --now, make ids and secrets the same at each run")
    .option("--no-rate-limits", "turn off rate limits")
    .addOption(
      new Option(
        "--control-token <token>",
        "needed for /_mock/ (default: none on loopback, otherwise random)",
      ).env("KEYWARD_CONTROL_TOKEN"),
    );
}
