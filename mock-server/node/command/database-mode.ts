import { misconfigured } from "../../../src/errors/errors.js";
import { assemble } from "../../http/backend/backend.js";
import { createCore, readCors } from "../../http/backend/options.js";
import { postgresStore } from "../../store/postgres/index.js";
import { withinDeadline } from "./deadline.js";
import type { Flags } from "./flags.js";
import { behindProxies } from "./forwarded.js";
import { logFault, logRequest } from "./log.js";
import type { Service } from "./run.js";

/** How long the last log lines get to reach their reader, once everything else has stopped. */
const EXIT_GRACE = 2000;

function readSigningKey(): string {
  const key = process.env.KEYWARD_SIGNING_KEY?.trim();
  if (!key) {
    misconfigured(
      "A database needs KEYWARD_SIGNING_KEY, the same on every replica. Make one with: openssl rand -hex 32",
    );
  }
  // Some env files keep quotes and some drop them, and replicas would disagree without a word.
  if (/^(["']).*\1$/s.test(key)) misconfigured("KEYWARD_SIGNING_KEY has quotes around it. Remove them.");
  return key;
}

/** The real server: no fixtures, no control routes, and the full cost of password hashing. */
export async function databaseService(url: string, flags: Flags): Promise<Service> {
  const { corsOrigin = [], defaultTier, signup: openSignup, trustProxy } = flags;
  // Every setting is checked first, so that a start that must fail does not upgrade the schema.
  const settings = createCore({ signingKey: readSigningKey(), defaultTier, openSignup, onError: logFault });
  const allowsOrigin = readCors(corsOrigin);
  const store = await postgresStore(url);
  const { handle } = assemble(
    { ...settings, store },
    {
      allowsOrigin,
      around: (exchange, serve) => logRequest(exchange, () => withinDeadline(exchange, serve)),
    },
  );

  return {
    handle,
    addressOf: trustProxy === undefined ? undefined : behindProxies(trustProxy),
    async stop() {
      await store.close();
      // A log pipe that nobody reads would keep the process alive.
      setTimeout(() => process.exit(), EXIT_GRACE).unref();
    },
    ready: {},
    describe: (address) => [
      `Keyward is listening on ${address}`,
      "Store:    PostgreSQL",
      `Signup:   ${openSignup ? "open to anyone who can reach it (--no-signup closes it)" : "by invitation only"}`,
    ],
  };
}
