import type { Fixtures } from "../../testing/seed/fixtures.js";

function quoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** A login and a command that work with this seed, as far as it has any. */
export function describeFixtures(fixtures: Fixtures, url: string): string[] {
  const tenants = Object.values(fixtures);
  const [user] = tenants.flatMap(({ users }) => Object.values(users));
  const [key] = tenants.flatMap(({ keys }) => Object.values(keys));
  const secret = user?.apiKey ?? key?.secret;
  return [
    ...(user ? [`Login:    ${user.email} / ${user.password}`] : []),
    `Try:      curl ${secret ? `-H ${quoted(`X-API-Key: ${secret}`)} ${url}/v1/me` : `${url}/health`}`,
  ];
}
