import { createHash } from "node:crypto";
import { createMock } from "keyward/mock";
import { expect } from "vitest";
import { KeyFile } from "../../mock-server/command/import/key-file.js";
import { ownerOf } from "../mock/support.js";
import { test } from "./harness.js";

const DAY = 86_400_000;

function limitsOf({ credits, expires_at }) {
  return [credits?.limit, credits?.refill ?? undefined, expires_at && Date.parse(expires_at)];
}

// Each takes a key's limits as text, and gives what the key ends up with.

async function byFlags(owner, { credits, refill, expires }) {
  const flags = ["--credits", credits, "--refill", refill, "--expires", expires];
  return limitsOf(await owner.json(["keys", "create", "--name", "a", "--scopes", "runs:read", ...flags]));
}

async function bySeed({ credits, refill, expires }) {
  const budget = refill === "never" ? credits : `\n          limit: ${credits}\n          refill: ${refill}`;
  const mock = await createMock({
    seed: `version: 1
tenants:
  acme:
    users: { owner: }
    keys:
      a:
        scopes: runs:read
        expires_at: ${expires}
        credits: ${budget}`,
  });
  return limitsOf(await ownerOf(mock).keys.get(mock.fixtures.acme.keys.a.api_key_id));
}

function byImport({ credits, refill, expires }) {
  const hash = createHash("sha256").update("a").digest("hex");
  const csv = `hash;scopes;credits;credits_refill;expires_at\n${hash};runs:read;${credits};${refill};${expires}\n`;
  const file = new KeyFile(Buffer.from(csv), { tenant: "tnt_1" });
  expect(file.badRows).toEqual([]);
  const { input, expiresAt } = file.keys.get(hash);
  return [input.credits?.limit, input.credits?.refill, expiresAt];
}

test.for([
  [{ credits: "1’000", refill: "monthly", expires: "never" }, [1000, "month", null]],
  [{ credits: "1,000", refill: "Daily", expires: "infinity" }, [1000, "day", null]],
  [
    { credits: "1 000", refill: "each month", expires: "4 March 2091" },
    [1000, "month", Date.UTC(2091, 2, 4)],
  ],
  [
    { credits: "1_000", refill: "never", expires: "2091/03/04 09:30 +02" },
    [1000, undefined, Date.UTC(2091, 2, 4, 7, 30)],
  ],
  [{ credits: "Unlimited", refill: "never", expires: "Forever" }, [undefined, undefined, null]],
])("%j means the same in flags, a seed and an import", async ([typed, meant], { owner }) => {
  expect([await byFlags(owner, typed), await bySeed(typed), byImport(typed)]).toEqual([meant, meant, meant]);
});

test.for([
  ["1y", 365],
  ["3 months", 90],
  ["1 week, 2 days", 9],
])("%s is %i days in flags, a seed and the mock's clock", async ([expires, days], { owner }) => {
  const typed = { credits: "1", refill: "never", expires };
  const { clock } = await createMock();
  clock.advance(expires);
  const ends = [(await byFlags(owner, typed))[2], (await bySeed(typed))[2], clock.now()];
  expect(ends.map((end) => Math.round((end - Date.now()) / DAY))).toEqual([days, days, days]);
});

test("a list's limit and an event's type are read like any number or word", async ({ owner, server }) => {
  const { api_key_id } = await server.owner.keys.create({ name: "a", scopes: ["runs:read"] });
  const events = await owner.json("audit --type KEY.CREATED --limit 1,000");
  expect(events[0]).toMatchObject({ type: "key.created", target_id: api_key_id });
});

test.for([
  ["--credits", "1.000", "Leave out the dot"],
  ["--expires", "3M", "minutes or months"],
  ["--expires", "03/04/2091", "is ambiguous"],
])("%s %s could mean two things, and is refused", async ([flag, value, cause], { owner }) => {
  expect(
    await owner.fails(2, ["keys", "create", "--name", "a", "--scopes", "runs:read", flag, value]),
  ).toContain(cause);
});
