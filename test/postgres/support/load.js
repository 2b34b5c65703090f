import { expect } from "vitest";
import { query } from "./databases.js";
import { A_KEY } from "./servers.js";
import { EVENTUALLY } from "./stores.js";

/** Several clients that create keys and revoke every other one, noting what was acknowledged and what failed. */
export function startLoad(api) {
  const load = { created: new Map(), revoked: new Set(), failures: [] };
  let running = true;
  async function work() {
    for (let turn = 0; running; turn++) {
      try {
        const { api_key_id: id, secret } = await api.keys.create(A_KEY);
        load.created.set(id, secret);
        if (turn % 2) load.revoked.add((await api.keys.revoke(id)).api_key_id);
      } catch (error) {
        load.failures.push(error.code);
        await new Promise((resolve) => setTimeout(resolve, 50));
      }
    }
  }
  const workers = Array.from({ length: 6 }, work);
  return {
    ...load,
    /** Resolves once this many more keys have been acknowledged. */
    more(count) {
      const goal = load.created.size + count;
      return expect
        .poll(() => load.created.size, { ...EVENTUALLY, interval: 5 })
        .toBeGreaterThanOrEqual(goal);
    },
    stop() {
      running = false;
      return Promise.all(workers);
    },
  };
}

/** Every acknowledged write is there and works, and the changes and their events match one for one. */
export async function expectNothingLost(url, server, { created, revoked }) {
  const ids = async (text) => (await query(url, `${text} ORDER BY 1`)).map(({ id }) => id);
  const events = (type) => ids(`SELECT target_id AS id FROM keyward.audit_events WHERE type = '${type}'`);
  const keys = await ids("SELECT id FROM keyward.keys");
  const revokedKeys = await ids("SELECT id FROM keyward.keys WHERE revoked_at IS NOT NULL");

  expect(revoked.size).toBeGreaterThan(0);
  expect(keys).toEqual(expect.arrayContaining([...created.keys()]));
  expect(revokedKeys).toEqual(expect.arrayContaining([...revoked]));
  expect(await events("key.created")).toEqual(keys);
  expect(await events("key.revoked")).toEqual(revokedKeys);
  expect(await ids("SELECT credential_id AS id FROM keyward.secrets WHERE kind = 'key'")).toEqual(keys);
  for (const [id, secret] of created) {
    const { status } = await fetch(`${server.url}/v1/me`, {
      method: "HEAD",
      headers: { "x-api-key": secret },
    });
    expect(status).toBe(revokedKeys.includes(id) ? 401 : 200);
  }
}
