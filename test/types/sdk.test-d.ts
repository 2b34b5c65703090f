import { type ApiKey, type Client, createClient, type Page, type Principal, type Scope } from "keyward";
import { createMock } from "keyward/mock";
import { createBackend } from "keyward/server";
import { expectTypeOf, test } from "vitest";

// These run against the built declarations, which is what users get.

declare module "keyward" {
  interface CustomScopes {
    "reports:read": true;
  }
}

declare const client: Client;

test("a misspelt scope does not compile", () => {
  client.keys.create({ name: "a", scopes: ["datasets:read"] });
  // @ts-expect-error
  client.keys.create({ name: "a", scopes: ["dataset:read"] });
  // @ts-expect-error
  client.sessions.create({ user_id: "u", scopes: ["search:querry"] });
});

test("a host's own scope compiles everywhere that a scope goes", async () => {
  const { scopes } = await client.keys.create({ name: "a", scopes: ["reports:read"] });
  expectTypeOf(scopes).toEqualTypeOf<Scope[]>();
  (await createBackend()).guard({ scopes: ["reports:read"] }, () => new Response());
  // @ts-expect-error
  client.keys.create({ name: "a", scopes: ["reports:write"] });
});

test("only a personal key may leave out its scopes", () => {
  client.keys.create({ name: "a", kind: "personal" });
  // @ts-expect-error
  client.keys.create({ name: "a" });
});

test("a robot cannot be an admin", () => {
  client.robots.create({ display_name: "r", role: "member" });
  // @ts-expect-error
  client.robots.create({ display_name: "r", role: "admin" });
  // @ts-expect-error
  client.robots.update("usr_1", { role: "admin" });
});

test("both credentials at once do not compile", () => {
  createClient({ apiKey: async () => "k" });
  createClient({ token: process.env.TOKEN });
  // @ts-expect-error
  createClient({ apiKey: "k", token: "t" });
  // @ts-expect-error
  client.as({ apiKey: "k", token: "t" });
});

test("only a new or rotated key has a secret", async () => {
  expectTypeOf((await client.keys.rotate("key_1")).secret).toEqualTypeOf<string>();
  // @ts-expect-error
  for await (const key of client.keys.list()) key.secret;
  // @ts-expect-error
  (await client.keys.get("key_1")).secret;
});

test("a list awaits to a page, and a time may be a Date", async () => {
  const page = await client.keys.list();
  expectTypeOf(page).toEqualTypeOf<Page<ApiKey>>();
  client.keys.list({ cursor: page.next_cursor });
  client.keys.update("key_1", { expires_at: new Date() });
  // @ts-expect-error
  client.keys.update("key_1", { expires_at: 1 });
});

test("fixtures are typed from the seed", async () => {
  const standard = await createMock();
  expectTypeOf(standard.fixtures.acme.users.owner.token).toEqualTypeOf<string>();
  // @ts-expect-error
  standard.fixtures.acme.users.carol;

  const own = await createMock({
    seed: { version: 1, tenants: { lab: { keys: { bot: { scopes: ["runs:read"] } } } } },
  });
  expectTypeOf(own.fixtures.lab.keys.bot.secret).toEqualTypeOf<string>();
  // @ts-expect-error
  own.fixtures.acme;
  // @ts-expect-error
  createMock({ seed: { tenants: { lab: { keys: { bot: { scopes: ["run:read"] } } } } } });
});

test("a principal may be null only where authentication is optional", async () => {
  const { guard } = await createBackend();
  guard({}, (_, principal) => Response.json(expectTypeOf(principal).toEqualTypeOf<Principal>()));
  guard({ optional: true }, (_, principal) =>
    Response.json(expectTypeOf(principal).toEqualTypeOf<Principal | null>()),
  );
});

test("client.fetch and a fetcher go wherever the platform's fetch does", () => {
  expectTypeOf(client.fetch).toExtend<typeof fetch>();
  expectTypeOf(client.fetcher()).toExtend<typeof fetch>();
  // @ts-expect-error
  client.fetcher({ idempotencyKey: "one for all" });
});

test("a host's routes are typed from its own spec", async () => {
  interface paths {
    "/v1/runs": { get: { responses: { 200: { content: { "application/json": { id: string } } } } } };
  }
  const { data } = await client.api<paths>().GET("/v1/runs");
  expectTypeOf(data?.id).toEqualTypeOf<string | undefined>();
  // @ts-expect-error
  client.api<paths>().GET("/v1/run");
});
