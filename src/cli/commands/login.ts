import { type Command, Option } from "commander";
import { readSecret } from "../../credentials/given.js";
import { AuthenticationError } from "../../index.js";
import { fail } from "../../terminal/failure.js";
import { askMasked, askOne, askSecret, askText } from "../../terminal/prompts.js";
import type { Cli } from "../cli.js";
import { define } from "./define.js";
import {
  addPasswordOptions,
  givenPassword,
  NO_PASSWORD,
  type PasswordFlags,
  prepare,
  storeCredential,
  storeLogin,
} from "./sign-in.js";

interface LoginFlags extends PasswordFlags {
  apiKey?: string | true;
  token?: string | true;
}

export function addLogin(program: Command, cli: Cli): void {
  const passwordFlags = ["email", "password", "passwordStdin"];
  const login = define(
    program,
    "login",
    "Log in with a password, key or token, and store it",
    "login",
    "login --email owner@example.com --password-stdin < password.txt",
    "login --api-key < agent.key",
    "login --profile prod --url https://auth.example.com",
  );
  addPasswordOptions(login)
    .addOption(
      new Option("--api-key [key]", "use a key; with no value, ask for it or read stdin").conflicts(
        passwordFlags,
      ),
    )
    .addOption(
      new Option("--token [token]", "the same for a login, session or robot token").conflicts([
        ...passwordFlags,
        "apiKey",
      ]),
    )
    .action((flags: LoginFlags) => logIn(cli, flags));
}

async function logIn(cli: Cli, flags: LoginFlags): Promise<void> {
  const { url } = await prepare(cli);
  const methods = { password: "Email and password", apiKey: "An API key", token: "A token" };
  let method: keyof typeof methods = "password";
  if (flags.apiKey !== undefined) method = "apiKey";
  else if (flags.token !== undefined) method = "token";
  else if ((flags.email ?? flags.password ?? flags.passwordStdin) === undefined) {
    const otherwise = "There is nobody to ask. Pass --email with --password-stdin, or --api-key, or --token.";
    method = await askOne(`Log in to ${url} with`, methods, otherwise);
  }
  if (method !== "password") return logInWithSecret(cli, method, flags[method]);

  const email = flags.email ?? (await askText("Email", "Pass --email."));
  const password = (await givenPassword(flags)) ?? (await askMasked("Password", NO_PASSWORD));
  const { auth } = await cli.clientAs({});
  await storeLogin(cli, "Logged in to", email, await auth.login({ email, password }));
}

async function logInWithSecret(cli: Cli, method: "apiKey" | "token", given?: string | true): Promise<void> {
  const noun = method === "apiKey" ? "API key" : "token";
  const typed = typeof given === "string" && given !== "-" ? given : await askSecret(noun);
  const secret = readSecret(`The ${noun}`, typed);
  const { auth } = await cli.clientAs(method === "apiKey" ? { apiKey: secret } : { token: secret });
  const me = await auth.me().catch((error) => {
    // The default message would blame the stored credential, not the one that was just typed.
    if (error instanceof AuthenticationError && error.code !== "unexpected_response")
      fail("authentication", `The ${noun} was refused, and not stored. ${error.message}`);
    throw error;
  });
  await storeCredential(cli, "Logged in to", { kind: me.kind, secret, identity: me.credential_id }, me);
}
