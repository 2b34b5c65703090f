// What `login` and `signup` share.
import { type Command, Option } from "commander";
import type { LoginToken, Me, PrincipalKind } from "../../index.js";
import { inform, warn } from "../../terminal/messages.js";
import { askSecret } from "../../terminal/prompts.js";
import type { Cli } from "../cli.js";
import { changeProfiles, readProfiles, type StoredCredential } from "../settings/credentials-file.js";
import type { Target } from "../settings/target.js";
import { endLogin, moveToOwnProfile } from "./replace.js";

export interface PasswordFlags {
  email?: string;
  password?: string;
  passwordStdin?: boolean;
}

export const NO_PASSWORD = "There is nobody to ask for the password. Pass --password-stdin.";

/** A key or robot token may be in use elsewhere. A login is ended, and a session soon ends by itself. */
const KEEP_WHEN_REPLACED: Record<PrincipalKind, boolean> = {
  api_key: true,
  robot: true,
  login: false,
  session: false,
};

export function addPasswordOptions(command: Command): Command {
  return command
    .option("--email <email>", "your email address")
    .option("--password <password>", "your password (other users of this machine can see it)")
    .addOption(new Option("--password-stdin", "read the password from standard input").conflicts("password"));
}

/** Finds the target and checks the credentials file, so that the server issues no login that cannot be stored. */
export async function prepare(cli: Cli): Promise<Target> {
  const target = await cli.findTarget();
  readProfiles(target.path);
  return target;
}

export async function givenPassword({ password, passwordStdin }: PasswordFlags): Promise<string | undefined> {
  return passwordStdin ? askSecret("password") : password;
}

export function storeLogin(cli: Cli, done: string, email: string, login: LoginToken): Promise<void> {
  return storeCredential(
    cli,
    done,
    { kind: "login", secret: login.session_token, identity: email.trim() },
    login,
  );
}

export async function storeCredential(
  cli: Cli,
  done: string,
  credential: StoredCredential,
  who: Me | LoginToken,
): Promise<void> {
  const { url, profile, path, credential: before } = await cli.findTarget();
  const givenId = "credential_id" in who ? who.credential_id : undefined;
  const { replaced, keptIn } = await changeProfiles(path, (profiles) => {
    const old = profiles.get(profile);
    profiles.set(profile, { ...old, url, credentials: { ...old?.credentials, [url]: credential } });
    const held = old?.credentials[url];
    const replaced = held?.secret === credential.secret || held?.identity === givenId ? undefined : held;
    return {
      replaced,
      keptIn: replaced && KEEP_WHEN_REPLACED[replaced.kind] && moveToOwnProfile(profiles, url, replaced),
    };
  }).catch(async (error) => {
    // The new login could not be stored, so end it on the server.
    if (!givenId) await endLogin(cli, credential.secret).catch(() => {});
    throw error;
  });
  const { user_id, tenant_id, expires_at } = who;
  const data = { profile, url, kind: credential.kind, user_id, tenant_id, expires_at };
  cli.output.done(`${done} ${url} as ${credential.identity} (profile "${profile}").`, data);
  if (keptIn) inform(`${replaced?.identity} was stored here. It is kept in profile "${keptIn}".`);
  if (before?.variable) warn(`${before.variable} is set, and will be used instead until you unset it.`);

  const isInUse = before?.variable && before.secret === replaced?.secret;
  if (replaced?.kind !== "login" || isInUse) return;
  await endLogin(cli, replaced.secret).catch(async () => {
    const name = await changeProfiles(path, (profiles) => moveToOwnProfile(profiles, url, replaced));
    warn(`The login that was stored here could not be ended. Run \`keyward logout --profile ${name}\`.`);
  });
}
