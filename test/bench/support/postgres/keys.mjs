import { copyKey } from "../../../postgres/support/copies.js";
import { SCOPES } from "../tenant.mjs";

/** The ids and secrets of so many keys. One is made through the API, and the rest are copies of its rows. */
export async function makeKeys(url, tenant, count, input) {
  const { data } = await tenant.call("POST", "/v1/api-keys", { name: "bench key", scopes: SCOPES, ...input });
  return [{ id: data.api_key_id, secret: data.secret }, ...(await copyKey(url, data.api_key_id, count - 1))];
}

export async function makeSecrets(...args) {
  return (await makeKeys(...args)).map(({ secret }) => secret);
}
