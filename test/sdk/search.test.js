import { expect, test, vi } from "vitest";
import { NEW_KEY, seeded } from "./support.js";

test.each(["standard", "service", "personal"])(
  "a search for a whole %s key finds it, and sends only its prefix",
  async (kind) => {
    const { mock, acme } = await seeded();
    const fetch = vi.fn(mock.fetch);
    const { keys } = mock.client({ token: acme.users.owner.token, fetch });
    const { api_key_id, secret, key_prefix } = await keys.create({ ...NEW_KEY, kind });
    expect(await keys.list({ q: ` ${secret}\n` }).all()).toMatchObject([{ api_key_id }]);
    expect(new URL(fetch.mock.lastCall[0]).searchParams.get("q")).toBe(key_prefix);
  },
);

test("any other search is sent as it is, on every page", async () => {
  const { owner, acme } = await seeded();
  for (const name of ["R&D 100% a+b", "r&d 100% A+B, again", "R D 100 a b"])
    await owner.keys.create({ ...NEW_KEY, name });
  const query = { q: "R&D 100% a+b", created_by: acme.users.owner.user_id, limit: 1 };
  expect(await owner.keys.list(query).all()).toHaveLength(2);
  expect(await owner.keys.list({ ...query, created_by: acme.users.bob.user_id }).all()).toEqual([]);
});
