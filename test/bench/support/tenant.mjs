import { check, timed } from "./measure.mjs";

/** Rate limiting stays on, with a tier that is never reached. */
export const UNREACHABLE_TIER = { tiers: { bench: 1e9 }, defaultTier: "bench" };
export const SCOPES = ["search:query"];

/** Signs up through the API. `call` sends a request with the tenant's admin key. */
export async function openTenant(backend, email = "bench@example.com") {
  let secret = "";
  async function call(method, path, body, headers) {
    const init = {
      method,
      body: JSON.stringify(body),
      headers: { authorization: `Bearer ${secret}`, "content-type": "application/json", ...headers },
    };
    const response = await backend.fetch(`http://localhost${path}`, init);
    check(response.ok, `${method} ${path} gave ${response.status}`);
    return response.json();
  }
  secret = (await call("POST", "/v1/auth/signup", { email, password: "a bench password" })).data
    .session_token;
  secret = (await call("POST", "/v1/api-keys", { name: "admin", scopes: ["admin:*"] })).data.secret;

  const makeKey = async () =>
    (await call("POST", "/v1/api-keys", { name: "bench key", scopes: SCOPES })).data;
  async function makeSecrets(count) {
    const secrets = [];
    while (secrets.length < count) secrets.push((await makeKey()).secret);
    return secrets;
  }
  return { call, makeKey, makeSecrets };
}

/** Visits every item in a scattered order, so that no contender gets the cache's help. */
export function scattered(items, turn) {
  return items[(turn * 7919) % items.length];
}

export function checkValid(verdict) {
  check(verdict.valid, "a good key was refused");
}

export function timedVerify(count, backend, secrets) {
  const requirement = { scopes: SCOPES };
  return timed(count, (turn) => backend.verify(scattered(secrets, turn), requirement), checkValid);
}
