// The matrix for OAuth's routes, where a caller is a client with an id and a secret.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { operationAt, operations } from "../support/spec.js";
import { openWorld } from "../support/world.js";
import { asForm } from "./forms.js";
import { deadCallers, grantToken, liveCallers, logIn } from "./matrix-callers.js";
import { KEYS, SESSION_SCOPES, verifiers } from "./matrix-expectations.js";

let world;
let dead;
let home;
let abroad;

beforeAll(async () => {
  world = await openWorld({ tiers: { enterprise: 1_000_000 } });
  dead = Object.entries(await deadCallers(world)).flatMap(([code, callers]) =>
    Object.entries(callers).map(([kind, caller]) => [`${code}: ${kind}`, caller]),
  );
  home = await liveCallers(world);
  abroad = await liveCallers(world);
});
afterAll(() => world.close());

const newToken = async () => ({ token: (await grantToken(world, home.callers.service)).token });
const holdsSessionScope = (name) =>
  !name.startsWith("key:") || ["admin:*", ...SESSION_SCOPES].includes(name.slice("key:".length));

/** Each route's form, and what a live key gets. The token in a form is of the key `service`. */
const EXPECTED = {
  "POST /v1/oauth/token": [
    () => ({ grant_type: "client_credentials" }),
    (name) => (holdsSessionScope(name) ? "200" : "400 invalid_scope"),
  ],
  "POST /v1/oauth/introspect": [
    newToken,
    (name) => (verifiers.admits.includes(name) ? "200" : "403 insufficient_scope"),
  ],
  "POST /v1/oauth/revoke": [newToken, (name) => (name === "service" ? "200" : "400 invalid_grant")],
};
const OPEN = {
  "GET /.well-known/oauth-authorization-server": "200",
  "GET /v1/oauth/authorize": "400 unsupported_response_type",
};

const brief = ({ status, body }) => [status, body?.error].join(" ").trim();

/** A credential as a client, under its own id if it has one. */
async function asClient({ user, signsInBy, apiKey, token, cookie, id }) {
  const secret = user ? (await logIn(world, user, signsInBy)).token : (apiKey ?? token ?? cookie ?? "");
  const ownId = id ?? (await world.call("GET /v1/me", { token: secret })).data?.credential_id;
  return { client_id: ownId ?? home.callers.service.id, client_secret: secret };
}

const WAYS = {
  "in the form": (fields, client) => asForm({ ...fields, ...client }),
  "by Basic": (fields, { client_id, client_secret }) =>
    asForm(fields, { authorization: `Basic ${btoa(`${client_id}:${client_secret}`)}` }),
};

test("the expectations cover every OAuth operation in the spec", () => {
  const covered = Object.keys({ ...EXPECTED, ...OPEN }).map((route) => operationAt(...route.split(" ")));
  expect(new Set(covered)).toEqual(new Set(operations.filter(({ tags }) => tags.includes("OAuth"))));
});

describe.each(Object.entries(EXPECTED))("%s", (route, [fields, outcomeOf]) => {
  describe.each(Object.entries(WAYS))("with the client %s", (_, encode) => {
    const send = async (client) => brief(await world.call(route, encode(await fields(), client)));

    test("only a key is a client", async () => {
      for (const [name, caller] of Object.entries(home.callers)) {
        expect
          .soft(await send(await asClient(caller)), name)
          .toBe(KEYS.includes(name) ? outcomeOf(name) : "401 invalid_client");
      }
    });

    test("a credential that has ended or is suspended is none, nor is a key under another's id", async () => {
      const mixed = { ...home.callers["key:admin:*"], id: home.callers.service.id };
      for (const [name, caller] of [...dead, ["mixed", mixed]]) {
        expect.soft(await send(await asClient(caller)), name).toBe("401 invalid_client");
      }
    });
  });
});

test.each(Object.entries(OPEN))("%s answers everyone alike", async (route, outcome) => {
  for (const [name, { apiKey, token }] of [...dead, ...Object.entries(home.callers)]) {
    expect.soft(brief(await world.call(route, { apiKey, token })), name).toBe(outcome);
  }
});

test("introspection calls only the live credentials of the asker's tenant active", async () => {
  const ask = async (asker, caller) => {
    const form = asForm({
      token: (await asClient(caller)).client_secret,
      ...(await asClient(asker.callers.service)),
    });
    return (await world.call("POST /v1/oauth/introspect", form)).body;
  };
  for (const [name, caller] of Object.entries(home.callers)) {
    expect.soft((await ask(home, caller)).active, name).toBe(true);
    expect.soft(await ask(abroad, caller), name).toEqual({ active: false });
  }
});

test("to another tenant, a token is as unknown as any, and revoking it does nothing", async () => {
  const token = await newToken();
  const client = await asClient(abroad.callers["key:admin:*"]);
  expect(brief(await world.call("POST /v1/oauth/revoke", asForm({ ...token, ...client })))).toBe("200");
  expect((await world.call("GET /v1/me", token)).status).toBe(200);
});
