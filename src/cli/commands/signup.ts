import { type Command, Option } from "commander";
import { hasBracedPlaceholder, UNFILLED } from "../../parse/placeholder.js";
import { fail } from "../../terminal/failure.js";
import { warn } from "../../terminal/messages.js";
import { askMasked, askText } from "../../terminal/prompts.js";
import type { Cli } from "../cli.js";
import { define } from "./define.js";
import {
  addPasswordOptions,
  givenPassword,
  NO_PASSWORD,
  type PasswordFlags,
  prepare,
  storeLogin,
} from "./sign-in.js";

interface SignupFlags extends PasswordFlags {
  name?: string;
  tenant?: string;
  invitation?: string;
}

export function addSignup(program: Command, cli: Cli): void {
  const signup = define(
    program,
    "signup",
    "Make an account, and log in to it",
    "signup",
    "signup --email me@example.org --tenant Acme --password-stdin < password.txt",
    "signup --email me@example.org --invitation TOKEN",
  );
  addPasswordOptions(signup)
    .option("--name <name>", "your name")
    .addOption(new Option("--tenant <name>", "the new tenant's name").conflicts("invitation"))
    .option("--invitation <token>", "join the tenant that invited you")
    .action((flags: SignupFlags) => signUp(cli, flags));
}

async function signUp(cli: Cli, flags: SignupFlags): Promise<void> {
  const { url } = await prepare(cli);
  const email = flags.email ?? (await askText(`Email for your account on ${url}`, "Pass --email."));
  const password = (await givenPassword(flags)) ?? (await askNewPassword());
  if (hasBracedPlaceholder(password)) fail("usage", `The password ${UNFILLED}.`);
  const { auth } = await cli.clientAs({});
  const login = await auth.signup({
    email,
    password,
    display_name: flags.name,
    tenant_name: flags.tenant,
    invitation_token: flags.invitation?.trim(),
  });
  await storeLogin(cli, "Signed up and logged in to", email, login);
}

/** Asked twice, because no mail can reset a mistyped one. */
async function askNewPassword(): Promise<string> {
  for (;;) {
    const password = await askMasked("Password (8 characters or more)", NO_PASSWORD);
    if (password === (await askMasked("The same password again", NO_PASSWORD))) return password;
    warn("The two passwords differ. Try again.");
  }
}
