import { expect, test } from "vitest";
import { SEARCH } from "../support/budgets.js";
import { setUp } from "../support/world.js";

export function search() {
  test("keys are found by part of their name or prefix, and by their maker", async () => {
    const { makeKey, owner, addMember, call } = await setUp();
    const editor = await addMember("editor");
    const maker = await makeKey(["keys:write", ...SEARCH], { name: "100%_Änderung" });
    await makeKey(SEARCH, { name: "Nightly-Ingest" }, maker);
    await makeKey(SEARCH, { name: "my ingest", kind: "personal" });
    const find = async (query, { token } = owner) =>
      (await call(`GET /v1/api-keys?${new URLSearchParams(query)}`, { token })).data.map(({ name }) => name);
    expect(await find({ q: " INGEST " })).toEqual(["Nightly-Ingest", "my ingest"]);
    expect(await find({ q: "ingest" }, editor)).toEqual(["Nightly-Ingest"]);
    for (const q of ["%", "%_ä", "änder", maker.key_prefix]) expect(await find({ q })).toEqual([maker.name]);
    for (const q of [maker.secret, maker.secret.slice(0, 14), `${maker.secret.slice(0, 20)}…`])
      expect((await owner.api.keys.list({ q })).data.map(({ name }) => name)).toEqual([maker.name]);
    expect(await find({ q: "n_g" })).toEqual([]);
    expect(await find({ created_by: maker.api_key_id })).toEqual(["Nightly-Ingest"]);
    expect(await find({ created_by: owner.user_id, q: "my" })).toEqual(["my ingest"]);
  });
}
