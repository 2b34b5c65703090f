import { readBaseUrl } from "../../../src/config/base-url.js";
import { misconfigured } from "../../../src/errors/errors.js";
import { scrub } from "../../../src/errors/redact.js";
import { createMock } from "../../mock/create-mock.js";
import { internalsOf } from "../../mock/internals.js";
import type { Mock } from "../../mock/mock.js";
import type { Fixtures } from "../../mock/seed/fixtures.js";
import type { Seed } from "../../mock/seed/seed.js";
import type { Settings } from "../settings.js";
import { Secrets } from "./secrets.js";

const HIGH_RATE_LIMIT = 1_000_000;

/** Everything that one run acts on. No two runs share any of it. */
export interface RunEnvironment extends ReturnType<typeof internalsOf> {
  mock: Mock<Seed>;
  secrets: Secrets;
}

/** A seed's keys, by names such as `acme.ingest`. */
export function keysOf(fixtures: Fixtures): Map<string, string> {
  return new Map(
    Object.entries(fixtures).flatMap(([tenant, { keys }]) =>
      Object.entries(keys).map(([name, { secret }]) => [`${tenant}.${name}`, secret] as const),
    ),
  );
}

export function defaultKey(fixtures: Fixtures, howToChoose: string): string {
  const keys = keysOf(fixtures);
  const usual = keys.size === 1 ? [...keys.values()][0] : keys.get("acme.ingest");
  const names = scrub([...keys.keys()].slice(0, 20).join(", "));
  return (
    usual ?? misconfigured(`The seed has ${names ? `several keys (${names})` : "no key"}. ${howToChoose}`)
  );
}

export async function createEnvironment(
  { mockOptions, setup, credential }: Settings,
  origin: string,
): Promise<RunEnvironment> {
  const { baseUrl = origin, randomSeed = "drill" } = mockOptions;
  const path = new URL(readBaseUrl(baseUrl, true)).pathname;
  // The same ids at each run let one run's requests be compared with another's.
  const mock = (await createMock({ ...mockOptions, randomSeed, baseUrl: origin + path })) as Mock<Seed>;
  const internals = internalsOf(mock);
  // A retry could exceed a small tier's rate limit, and the minute's wait would look like a hang.
  if (mockOptions.rateLimits !== true)
    internals.core.tiers = new Map([...internals.core.tiers.keys()].map((tier) => [tier, HIGH_RATE_LIMIT]));
  await setup?.(mock);
  const { fixtures } = mock;
  const secret = credential
    ? credential(fixtures)
    : defaultKey(fixtures, "Say which secret the agent gets, with credential.");
  if (typeof secret !== "string" || !secret)
    misconfigured("credential must return a secret, as in (fixtures) => fixtures.acme.keys.search.secret.");
  return { ...internals, mock, secrets: new Secrets(secret, fixtures) };
}
