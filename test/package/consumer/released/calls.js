// Makes every call that a release had, with one version's SDK against one version's server, and prints the answers.
// Usage: node calls.js SDK_DIST SERVER_DIST RELEASE, where the first release is 1
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";

const START = "2030-01-01T00:00:00Z";
const [sdk, dist, release] = process.argv.slice(2);
const { createClient } = await import(pathToFileURL(`${sdk}/index.js`));
const { createRemoteGuard } = await import(pathToFileURL(`${sdk}/server.js`));

const server = spawn(
  process.execPath,
  [`${dist}/keyward-server.js`, "--port", "0", "--now", START, "--json"],
  {
    stdio: ["ignore", "pipe", "inherit"],
  },
);
process.on("exit", () => server.kill());
const { value: line } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
const { url: baseUrl, fixtures } = JSON.parse(line);
const { users, keys } = fixtures.acme;

let now = Date.parse(START);
async function advance(minutes) {
  const headers = { "content-type": "application/json" };
  const body = JSON.stringify({ advance: `${minutes}m` });
  assert.ok((await fetch(`${baseUrl}/_mock/clock`, { method: "POST", headers, body })).ok);
  now += minutes * 60_000;
}

const answers = [];
/** Calls a method by its path, and notes the answer. */
async function call(client, path, ...args) {
  const answer = await path.split(".").reduce((holder, name) => holder[name], client)(...args);
  answers.push([path, answer?.auth ? "a client" : (answer ?? null)]);
  return answer;
}

async function refusal(name, pending) {
  const error = await pending.then(
    () => assert.fail(`${name} was allowed.`),
    (thrown) => thrown,
  );
  answers.push([name, { name: error.name, status: error.status, code: error.code }]);
}

const nobody = createClient({ baseUrl, clock: { now: () => now } });
const owner = await call(nobody, "as", { token: users.owner.token });
const dataset = await call(owner, "datasets.create", { name: "Contracts" });
await call(owner, "datasets.get", dataset.dataset_id);
await call(owner, "datasets.update", dataset.dataset_id, { description: "Signed" });

const expires_at = new Date(now + 86_400_000);
const { api_key_id } = await call(owner, "keys.create", {
  name: "agent",
  scopes: ["datasets:read"],
  dataset_access_mode: "allow_list",
  expires_at,
});
await call(owner, "keys.get", api_key_id);
await call(owner, "keys.update", api_key_id, { scopes: ["datasets:read", "search:query"] });
await call(owner, "keys.grant", api_key_id, dataset.dataset_id);
const { secret } = await call(owner, "keys.rotate", api_key_id, { grace_seconds: 0 });
for (const scopes of [["search:query"], ["keys:write"]])
  await call(owner, "keys.verify", { credential: secret, scopes });

const agent = owner.as({ apiKey: () => secret });
await call(agent, "sessions.create", { user_id: "customer" });
const delegate = await call(agent, "sessions.delegate", { user_id: "helper", scopes: ["datasets:read"] });
const login = { email: users.owner.email, password: users.owner.password };
const signedIn = await call(nobody, "auth.signIn", login);
for (const minutes of [0, 20, 20]) {
  if (minutes) await advance(minutes);
  for (const client of [delegate, signedIn]) await call(client, "auth.me");
}
await call(await call(signedIn, "auth.resume"), "auth.logout");
answers.push(["fetch", await (await agent.fetch("/v1/datasets")).json()]);
answers.push(["api", (await agent.api().GET("/v1/api-keys")).error]);

const verifier = await owner.keys.create({ name: "verifier", scopes: ["keys:verify"] });
const guarded = createRemoteGuard({ baseUrl, apiKey: verifier.secret }).guard(
  { scopes: ["search:query"] },
  (_, principal) => Response.json(principal),
);
for (const presented of [secret, keys.ingest.secret, "unknown"]) {
  const response = await guarded(new Request(baseUrl, { headers: { "x-api-key": presented } }));
  answers.push(["a remote guard", { status: response.status, body: await response.json() }]);
}

const robot = await call(owner, "robots.create", { display_name: "Reporter", role: "viewer" });
await call(owner, "robots.get", robot.user_id);
await call(owner, "robots.update", robot.user_id, { role: "member" });
const { token_id } = await call(owner, "robots.tokens.create", robot.user_id, { name: "ci" });
await call(owner, "robots.tokens.list", robot.user_id);
await call(owner, "robots.tokens.revoke", robot.user_id, token_id);

const invite = (email) => call(owner, "invitations.create", { email, role: "viewer" });
const [accepted, unwanted] = [await invite("new@example.com"), await invite("other@example.com")];
const newcomer = { email: "new@example.com", password: "a long passphrase" };
await call(nobody, "auth.signup", { ...newcomer, invitation_token: accepted.token });
const member = nobody.as({ token: (await call(nobody, "auth.login", newcomer)).session_token });
const [firstLogin] = (await call(member, "auth.logins.list")).data;
await call(member, "auth.logins.revoke", firstLogin.login_id);
await call(member, "auth.changePassword", {
  current_password: newcomer.password,
  new_password: "a longer passphrase",
});
await call(owner, "tenant.update", { name: "Renamed" });
await call(owner, "tenant.get");

for (const resource of ["keys", "datasets", "robots", "invitations", "usage"])
  await call(owner, `${resource}.list`);
await call(owner, "keys.review");
await call(owner, "tenant.scopes");
await call(owner, "audit.list", { type: "key.rotated", since: new Date(0) });
const { membership_id } = (await call(owner, "members.list")).data.at(-1);
await call(owner, "members.update", membership_id, { role: "editor" });
await call(owner, "members.remove", membership_id);
await call(owner, "invitations.revoke", unwanted.invitation_id);
await call(owner, "robots.remove", robot.user_id);
await call(owner, "keys.ungrant", api_key_id, dataset.dataset_id);
await call(owner, "datasets.delete", dataset.dataset_id);
await refusal("bad input", owner.keys.create({ name: "", scopes: [] }));
await refusal("a missing scope", agent.keys.list());
await refusal("a deleted dataset", owner.datasets.get(dataset.dataset_id));
await call(owner, "keys.revoke", api_key_id);
await refusal("a revoked key's delegate", delegate.auth.me());

if (Number(release) >= 2) {
  const limits = { credits: { limit: 100, refill: "day" }, requests_per_minute: 50, metadata: { team: "a" } };
  const key = await call(owner, "keys.create", { name: "budget", scopes: ["datasets:read"], ...limits });
  const spender = owner.as({ apiKey: key.secret });
  await call(spender, "getToken");
  answers.push(["fetcher", (await (await spender.fetcher()(`${baseUrl}/v1/me`)).json()).data]);
  const parent = await call(spender, "sessions.create", { user_id: "planner", delegable: true, credits: 40 });
  const child = await call(owner.as({ token: parent.token }), "sessions.create", {
    name: "child",
    credits: 10,
  });
  const { principal } = await call(owner, "keys.verify", { credential: child.token, cost: 8 });
  await call(owner, "keys.verify", { credential: child.token, cost: 8 });
  await call(owner, "keys.settle", { charge_id: principal.charge_id, cost: 3 });
  await call(spender, "sessions.renew", parent.id);
  await call(spender, "sessions.list");
  await call(spender, "sessions.revoke", parent.id);
  await call(owner, "keys.update", key.api_key_id, { suspended: true });
  await call(owner, "keys.list", { q: "budget" });
  await refusal("a suspended key", spender.auth.me());
}

const methodsOf = (holder, prefix = "") =>
  Object.entries(holder).flatMap(([name, value]) =>
    typeof value === "object"
      ? methodsOf(value, `${prefix}${name}.`)
      : typeof value === "function"
        ? prefix + name
        : [],
  );
process.stdout.write(JSON.stringify({ answers, methods: methodsOf(owner) }), () => process.exit());
