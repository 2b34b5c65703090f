import { createClient } from "keyward";
import { expect } from "vitest";
import { PASSWORD } from "../../support/world.js";
import { newDatabase } from "./databases.js";
import { relayTo } from "./relay.js";
import { A_KEY } from "./servers.js";
import { backendOn, EVENTUALLY, openImpatientStore, openStore } from "./stores.js";

export const BASE_URL = "http://localhost";

export function clientOf({ fetch }, token = "unused") {
  return createClient({ baseUrl: BASE_URL, fetch, retries: 0, timeout: 120_000, token });
}

/** A new tenant, with its owner's client as `api`. */
export async function signUpOn(backend, email = "a@example.com") {
  const { session_token: token, tenant_id } = await clientOf(backend).auth.signup({
    email,
    password: PASSWORD,
  });
  return { token, tenant_id, api: clientOf(backend, token) };
}

/**
 * A backend that reaches its database through a relay. Its tenant and key are made directly, in no hurry.
 * Its clock stands still until `clock.time` is changed, so no sweep comes between two counts.
 */
export async function behindRelay(storeOptions) {
  const url = await newDatabase();
  const clock = { time: Date.now(), now: () => clock.time };
  const directStore = await openStore(url);
  const direct = (await backendOn(directStore, { clock })).backend;
  const owner = await signUpOn(direct);
  const { secret, api_key_id: keyId } = await owner.api.keys.create(A_KEY);

  const relay = await relayTo(url);
  const store = await openImpatientStore(relay.url, storeOptions);
  const { backend, faults } = await backendOn(store, { clock });
  const health = async () => (await backend.fetch(`${BASE_URL}/health`)).status;
  const api = clientOf(backend, owner.token);
  return {
    url,
    relay,
    store,
    directStore,
    backend,
    direct,
    clock,
    faults,
    owner,
    secret,
    keyId,
    health,
    api,
  };
}

/** The same, once its first sweep is over, so that all it sends is the test's. */
export async function warmedUp() {
  const world = await behindRelay();
  const { store, backend, secret, clock } = world;
  await backend.verify(secret);
  await store.sweep(clock.time);
  const isIdle = ({ open, idle, waiting }) => open === idle && waiting === 0;
  await expect.poll(() => isIdle(store.stats().pool), EVENTUALLY).toBe(true);
  return world;
}
