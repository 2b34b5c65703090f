import { expect, test } from "vitest";
import { newDatabase } from "./support/databases.js";
import { clientOf, signUpOn } from "./support/relayed.js";
import { A_KEY } from "./support/servers.js";
import { backendOn, EVENTUALLY, openStore } from "./support/stores.js";

const UNLIMITED = { tiers: { unlimited: 1e9 }, defaultTier: "unlimited" };

/** Two backends that share only the database. They are in one process, so the order of their events is certain. */
async function twoReplicas() {
  const url = await newDatabase();
  const replicas = [
    await backendOn(await openStore(url), UNLIMITED),
    await backendOn(await openStore(url), UNLIMITED),
  ];
  const backends = replicas.map(({ backend }) => backend);
  return {
    backends,
    faults: () => replicas.flatMap(({ faults }) => faults),
    ...(await signUpOn(backends[0])),
  };
}

test("no request that began after its key's revocation was acknowledged is allowed", async () => {
  const { backends, faults, api, token } = await twoReplicas();
  const keys = [];
  for (let made = 0; made < 24; made++) {
    const key = await api.keys.create({ ...A_KEY, credits: made % 2 ? { limit: 1e9 } : null });
    const session = await clientOf(backends[1], key.secret).sessions.create({ user_id: "end user" });
    keys.push({
      id: key.api_key_id,
      secrets: [key.secret, session.token],
      isRevoked: false,
      before: 0,
      after: [],
    });
  }

  let target = keys[0];
  async function hammer(caller) {
    for (let turn = caller; target; turn++) {
      // Half stay on the key that is being revoked.
      const key = caller < 32 ? target : keys[turn % keys.length];
      const { isRevoked } = key;
      const verdict = await backends[caller % 2].verify(key.secrets[turn % 2]);
      if (isRevoked) key.after.push(verdict.code ?? "allowed");
      else if (verdict.valid) key.before++;
    }
  }
  const callers = Promise.all(Array.from({ length: 64 }, (_, caller) => hammer(caller)));
  const soon = { ...EVENTUALLY, interval: 1 };
  try {
    for (const [at, key] of keys.entries()) {
      target = key;
      await expect.poll(() => key.before, soon).toBeGreaterThan(100);
      await clientOf(backends[at % 2], token).keys.revoke(key.id);
      key.isRevoked = true;
      await expect.poll(() => key.after.length, soon).toBeGreaterThan(100);
    }
  } finally {
    target = undefined;
    await callers;
  }
  expect(new Set(keys.flatMap(({ after }) => after))).toEqual(new Set(["credential_revoked"]));
  expect(faults()).toEqual([]);
});

test.each([
  ["the key", { limit: 100 }, undefined],
  ["the top session", null, 100],
])(
  "500 calls at once from a tree of sessions against 100 credits of %s let exactly 100 through",
  async (_, credits, cap) => {
    const { backends, faults, api } = await twoReplicas();
    const key = await api.keys.create({ ...A_KEY, credits });
    const mint = (parent, input) =>
      clientOf(backends[0], parent).sessions.create({ user_id: "u", delegable: true, ...input });
    const top = await mint(key.secret, { credits: cap });
    const children = await Promise.all(
      [60, 60, undefined].map((limit) => mint(top.token, { credits: limit })),
    );
    const grandchildren = await Promise.all(
      children.flatMap(({ token }) => [mint(token, { credits: 5 }), mint(token)]),
    );
    const tree = [top, ...children, ...grandchildren];

    const verdicts = await Promise.all(
      Array.from({ length: 500 }, (_, at) => backends[at % 2].verify(tree[(at >> 1) % tree.length].token)),
    );
    expect(verdicts.map(({ code = "allowed" }) => code).sort()).toEqual([
      ...Array(100).fill("allowed"),
      ...Array(400).fill("credits_exhausted"),
    ]);

    for (const { id, spent, credits: own } of await api.sessions.list({ key_id: key.api_key_id }).all()) {
      expect(spent).toBe(verdicts.filter(({ principal }) => principal?.chain.includes(id)).length);
      if (own) expect(spent + own.remaining).toBe(own.limit);
    }
    expect(faults()).toEqual([]);
  },
);

test("a request that is repeated on both replicas is charged once, and settled once", async () => {
  const { backends, api } = await twoReplicas();
  const key = await api.keys.create({ ...A_KEY, credits: { limit: 1000 } });
  const verifier = await api.keys.create({ name: "verifier", scopes: ["keys:verify"] });
  const onBoth = (call) =>
    Promise.all([0, 1, 0, 1].map((at) => call(clientOf(backends[at], verifier.secret).keys, backends[at])));
  for (let round = 0; round < 10; round++) {
    const [{ principal }] = await onBoth((keys) =>
      keys.verify({ credential: key.secret, cost: 10 }, { idempotencyKey: `round ${round}` }),
    );
    await onBoth((_, backend) => backend.settle(principal.charge_id, 3));
  }
  expect((await api.keys.get(key.api_key_id)).credits.remaining).toBe(970);
});
