import { createMock } from "../../mock/create-mock.js";
import type { Mock, MockOptions } from "../../mock/mock.js";
import type { UserFixture } from "../../mock/seed/fixtures.js";
import type { Seed } from "../../mock/seed/seed.js";

/** Credentials to show in the start-up message, if the seed has any that work. */
interface Samples {
  user?: UserFixture;
  apiKey?: string;
}

async function findFirst<Item>(
  items: Item[],
  attempt: (item: Item) => Promise<unknown>,
): Promise<Item | undefined> {
  for (const item of items) {
    if (await attempt(item).catch(() => false)) return item;
  }
  return undefined;
}

/**
 * A fixture may be revoked or expired, so each is tried before it is shown. That happens on a copy of the
 * mock, to keep the attempts out of the real one's usage and audit log.
 */
export async function findSamples(mock: Mock<Seed>, options: MockOptions): Promise<Samples> {
  const copy = await createMock({ ...options, rateLimits: false, seed: { tenants: {} } });
  copy.restore(mock.snapshot());
  const tenants = Object.values(mock.fixtures);
  const users = tenants.flatMap((tenant) => Object.values(tenant.users));
  const keys = tenants.flatMap((tenant) => Object.values(tenant.keys));
  return {
    user: await findFirst(users, ({ email, password }) => copy.client().auth.login({ email, password })),
    apiKey: await findFirst(
      [...users.map(({ apiKey }) => apiKey), ...keys.map(({ secret }) => secret)],
      async (secret) => (await copy.verify(secret)).valid,
    ),
  };
}

/** Shell-quotes a word only if it needs it, as a header or a bracketed IPv6 address does. */
function quoted(text: string): string {
  return /^[\w:/.-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

export function describeSamples({ user, apiKey }: Samples, url: string): string[] {
  const words = apiKey ? ["-H", `X-API-Key: ${apiKey}`, `${url}/v1/me`] : [`${url}/health`];
  return [
    ...(user ? [`Login:    ${user.email} / ${user.password}`] : []),
    `Try:      curl ${words.map(quoted).join(" ")}`,
  ];
}
