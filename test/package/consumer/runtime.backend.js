import { createClient } from "keyward";
import { same } from "./scenarios.js";

/** Signs up, and then signs in with an access token, which needs the signing key. */
export async function useBackend(options) {
  const nobody = createClient({ ...options, token: "unused" }).as({});
  const account = { email: "ada@example.com", password: "correct horse battery" };
  await nobody.auth.signup(account);
  same((await (await nobody.auth.signIn(account)).auth.me()).role, "owner");
}
