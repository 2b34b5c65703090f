// `world.call` fails on any answer that the spec does not allow, so each case here checks that too.
import { Ajv2020 } from "ajv/dist/2020.js";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { operations as everyOperation, follow, spec } from "../support/spec.js";
import { limitedTo, PASSWORD, setUp } from "../support/world.js";
import { awkwardText, fitting, mutated } from "./arbitraries.js";

// The others read their own input, and have generated-own-input.test.js.
const operations = everyOperation.filter((operation) => operation["x-requirement"].credential !== "own");

const ajv = new Ajv2020({ strict: false, validateFormats: false });
const validatorOf = (schema) => ajv.compile({ ...schema, components: spec.components });

const forAll = (arbitrary, numRuns, check) =>
  fc.assert(fc.asyncProperty(fc.noBias(arbitrary), check), { seed: 1, numRuns });

/** A tenant with one of everything, and `send`, which calls the operation as someone who may. */
async function prepare({ operationId, method, path }) {
  const world = await setUp({ tiers: { enterprise: 1_000_000 } });
  const { owner } = world;
  const dataset_id = await world.makeDataset();
  const key = await world.makeKey(["datasets:read"], limitedTo(dataset_id));
  const robot = await world.makeRobot();
  const payer = await world.makeKey(["datasets:read"], { credits: { limit: 100 } });
  const { principal } = await owner.api.keys.verify({ credential: payer.secret, cost: 10 });
  const ids = {
    dataset_id,
    api_key_id: key.api_key_id,
    userId: robot.user_id,
    tokenId: robot.token_id,
    membershipId: robot.membership_id,
  };
  const known = {
    ...limitedTo(dataset_id),
    dataset_id,
    credential: key.secret,
    charge_id: principal.charge_id,
    cost: 5,
    key_id: key.api_key_id,
    requests_per_minute: 100,
    email: owner.email,
    password: PASSWORD,
    current_password: PASSWORD,
    new_password: PASSWORD,
  };
  const token = operationId.includes("Session") ? (await world.makeKey(["admin:*"])).secret : owner.token;

  async function send({ query = "", params = {}, ...rest }) {
    const target = path.replace(/\{(\w+)\}/g, (_, name) => params[name] ?? ids[name]);
    const answer = await world.call(`${method} ${target}${query}`, { token, ...rest });
    expect(answer.status, answer.text).toBeLessThan(500);
    return answer;
  }

  /** Every change is audited, so an unchanged log means that nothing changed. */
  async function expectRefusal(request, field) {
    const events = await world.count("audit_events");
    const answer = await send(request);
    expect(answer.code, answer.text).toBe("invalid_request");
    expect(answer.body.details.map((detail) => detail.field.split(/[.[]/)[0])).toContain(field);
    expect(await world.count("audit_events")).toBe(events);
  }
  return { known, send, expectRefusal };
}

const named = (list) => list.map((operation) => [operation.operationId, operation]);
const parametersIn = (place, { parameters = [] }) => parameters.map(follow).filter((one) => one.in === place);

describe.each(named(operations.filter(({ requestBody }) => requestBody)))(
  "the body of %s",
  (_, operation) => {
    const { schema } = operation.requestBody.content["application/json"];
    const fits = validatorOf(schema);

    test("that fits is served, or refused by a rule", async () => {
      const { known, send } = await prepare(operation);
      let served = 0;
      await forAll(fitting(schema, known), 50, async (body) => {
        expect(fits(body)).toBe(true);
        const answer = await send({ body });
        if (answer.status < 300) served++;
        if (answer.status === 400) expect(answer.body.details, answer.text).not.toHaveLength(0);
      });
      expect(served).toBeGreaterThan(0);
    });

    test("with one field changed is refused by name if it no longer fits", async () => {
      const { known, send, expectRefusal } = await prepare(operation);
      let refused = 0;
      await forAll(mutated(schema, known), 100, async ({ field, value }) => {
        const raw = JSON.stringify(value);
        if (fits(JSON.parse(raw))) return void (await send({ raw }));
        await expectRefusal({ raw }, field);
        refused++;
      });
      expect(refused).toBeGreaterThan(20);
    });

    test("that is cut short, or is no object, is refused", async () => {
      const { known, expectRefusal } = await prepare(operation);
      const cutShort = fc
        .tuple(fitting(schema, known), fc.nat())
        .map(([body, at]) => [Buffer.from(JSON.stringify(body)), at])
        .map(([bytes, at]) => bytes.subarray(0, 1 + (at % (bytes.length - 1))));
      const noObject = fc.constantFrom("null", "1", '"text"', "[]", `${"[".repeat(1e5)}${"]".repeat(1e5)}`);
      await forAll(fc.oneof(cutShort, noObject), 15, (raw) => expectRefusal({ raw }, "body"));
    });
  },
);

const withQuery = operations.filter((operation) => parametersIn("query", operation).length > 0);

describe.each(named(withQuery))("the query of %s", (_, operation) => {
  const properties = Object.fromEntries(
    parametersIn("query", operation).map((one) => [one.name, one.schema]),
  );
  const schema = { type: "object", properties, additionalProperties: false };
  const fits = validatorOf(schema);
  const asText = (values) =>
    new URLSearchParams(
      Object.entries(values)
        .filter(([, value]) => value !== undefined)
        .map(([name, value]) => [name, typeof value === "string" ? value : JSON.stringify(value)]),
    );
  const asRead = (query) =>
    Object.fromEntries([...query].map(([name, text]) => [name, name === "limit" ? Number(text) : text]));

  test("that fits is served, unless its cursor or key is made up", async () => {
    const { known, send, expectRefusal } = await prepare(operation);
    await forAll(fitting(schema, known), 20, async (values) => {
      const request = { query: `?${asText(values)}` };
      if (values.key_id && values.key_id !== known.key_id) {
        return void expect([400, 404]).toContain((await send(request)).status);
      }
      if (values.cursor) return expectRefusal(request, "cursor");
      expect((await send(request)).data.length).toBeLessThanOrEqual(values.limit ?? 100);
    });
  });

  test("with one field changed is refused by name if it no longer fits", async () => {
    const { send, expectRefusal } = await prepare(operation);
    let refused = 0;
    await forAll(mutated(schema, {}), 50, async ({ field, value }) => {
      const query = asText(value);
      if (fits(asRead(query))) return void (await send({ query: `?${query}` }));
      await expectRefusal({ query: `?${query}` }, field);
      refused++;
    });
    expect(refused).toBeGreaterThan(10);
  });
});

test.each(named(operations.filter(({ path }) => path.includes("{"))))(
  "any text as an id in the path of %s is not found",
  async (_, operation) => {
    const { known, send } = await prepare(operation);
    const schema = operation.requestBody?.content["application/json"].schema;
    const body = schema && (follow(schema).required ? fc.sample(fitting(schema, known), { seed: 1 })[0] : {});
    const names = [...operation.path.matchAll(/\{(\w+)\}/g)].map(([, name]) => name);
    const segment = fc.oneof(
      awkwardText
        .filter((text) => !/^\.{0,2}$/.test(text))
        .map((text) => encodeURIComponent(text.toWellFormed())),
      fc.constantFrom("%", "%zz", "%ff", "%00", "%ed%a0%80"),
    );
    await forAll(fc.tuple(fc.constantFrom(...names), segment), 25, async ([name, text]) => {
      expect((await send({ params: { [name]: text }, body })).code).toBe("not_found");
    });
  },
);

test("any text in a header gets an answer within the spec", async () => {
  const { known, send } = await prepare(
    operations.find(({ operationId }) => operationId === "createDataset"),
  );
  const name = fc.constantFrom(
    "authorization",
    "x-api-key",
    "idempotency-key",
    "content-type",
    "cookie",
    "origin",
  );
  const latin1 = fc.string({
    unit: fc.integer({ min: 32, max: 255 }).map((code) => String.fromCharCode(code)),
  });
  const start = fc.constantFrom(
    "",
    "Bearer ",
    "Bearer a.b.",
    "Basic ",
    "http://",
    known.credential,
    "x".repeat(5000),
  );
  const statuses = new Set();
  await forAll(fc.tuple(name, start, latin1), 200, async ([header, first, rest]) => {
    statuses.add((await send({ body: { name: "n" }, headers: { [header]: first + rest } })).status);
  });
  expect([...statuses]).toEqual(expect.arrayContaining([201, 400, 401, 415]));
});

test("an offset's plus sign in a query works whether or not it is escaped", async () => {
  const { call, owner } = await setUp();
  const countSince = async (time) => (await call(`GET /v1/audit-events?since=${time}`, owner)).data.length;
  expect(await countSince("2030-01-01T02:00:00+02:00")).toBe(2);
  expect(await countSince("2030-01-01T02:00:00%2B02:00")).toBe(2);
  expect(await countSince("2030-01-01T02:00:01+02:00")).toBe(0);
});
