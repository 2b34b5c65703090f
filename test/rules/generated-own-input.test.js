// The operations that read their own input have no generated validator to lean on.
// `world.call` fails on any answer that the spec does not allow.
import fc from "fast-check";
import { expect, test } from "vitest";
import { follow, operations } from "../support/spec.js";
import { setUp } from "../support/world.js";
import { awkwardText } from "./arbitraries.js";
import { asForm } from "./forms.js";

const NUMBERS = ["-1", "0.5", "1e3", "0x10", "+1", "Infinity", "NaN", "1000000000001", "٣"];

/** Pairs of a field, which is one of `names` or unknown, and a text to put in it. */
function changesOf(names) {
  const value = fc.oneof(awkwardText, fc.constantFrom(...NUMBERS));
  return fc.sample(fc.noBias(fc.tuple(fc.constantFrom(...names, "extra", "__proto__"), value)), {
    seed: 1,
    numRuns: 200,
  });
}

const withChange = (fields, change) => new Map([...Object.entries(fields), change]);

async function prepare() {
  const world = await setUp({ tiers: { enterprise: 1_000_000 } });
  const key = await world.makeKey(["runs:read", "keys:verify"], { credits: { limit: 1000 } });
  const remaining = async () => (await world.owner.api.keys.get(key.api_key_id)).credits.remaining;
  return { ...world, key, remaining };
}

test("any text in check's query is refused at no charge, but for a resource, which a key need not match", async () => {
  const { call, key, owner, remaining } = await prepare();
  const { parameters } = operations.find(({ operationId }) => operationId === "checkCredential");
  const fields = { tenant_id: owner.tenant_id, scopes: "runs:read" };
  const check = (query) => call(`GET /v1/credentials/check?${new URLSearchParams(query)}`, key);

  let passed = 0;
  for (const change of changesOf(parameters.map((one) => follow(one).name))) {
    const { status, text } = await check(withChange(fields, change));
    if (status === 200 && change[0] === "resource") passed++;
    else expect([400, 401, 404], `${JSON.stringify(change)}: ${text}`).toContain(status);
  }
  expect((await check(fields)).status).toBe(200);
  expect(await remaining()).toBe(1000 - passed - 1);
});

const withForm = operations.filter(
  ({ requestBody }) => requestBody?.content["application/x-www-form-urlencoded"],
);

test.each(withForm.map((operation) => [operation.operationId, operation]))(
  "any text in the form of %s gets an answer within the RFC, and lets no other client in",
  async (_, { path, requestBody }) => {
    const { call, key, remaining } = await prepare();
    const { schema } = requestBody.content["application/x-www-form-urlencoded"];
    const fields = {
      grant_type: "client_credentials",
      token: "unknown",
      client_id: key.api_key_id,
      client_secret: key.secret,
    };

    const statuses = new Set();
    for (const change of changesOf(Object.keys(follow(schema).properties))) {
      const { status, text, body } = await call(`POST ${path}`, asForm(withChange(fields, change)));
      const story = `${JSON.stringify(change)}: ${text}`;
      expect(change[0].startsWith("client_") ? [400, 401] : [200, 400], story).toContain(status);
      // RFC 6749 §5.2 allows a description only these characters.
      expect(body?.error_description ?? "", story).toMatch(/^[ !#-[\]-~]*$/);
      expect(text).not.toContain(key.secret);
      statuses.add(status);
    }
    expect(statuses).toEqual(new Set([200, 400, 401]));
    expect(await remaining()).toBe(1000);
  },
);
