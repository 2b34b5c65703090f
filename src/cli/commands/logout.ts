import type { Command } from "commander";
import { fail } from "../../terminal/failure.js";
import { warn } from "../../terminal/messages.js";
import { type Cli, notLoggedIn } from "../cli.js";
import { explain } from "../explain.js";
import { changeProfiles, readProfiles, type StoredCredential } from "../settings/credentials-file.js";
import type { Target } from "../settings/target.js";
import { define } from "./define.js";
import { endLogin } from "./replace.js";

export function addLogout(program: Command, cli: Cli): void {
  define(
    program,
    "logout",
    "Forget the stored credential, and end a login",
    "logout",
    "logout --profile prod",
  ).action(() => logOut(cli));
}

async function logOut(cli: Cli): Promise<void> {
  const target = await cli.findTarget();
  const { url, profile, path, credential } = target;
  const otherUrls = Object.keys(readProfiles(path).get(profile)?.credentials ?? {});
  const isStored = otherUrls.includes(url);
  // The profile is logged in only to other servers. Reporting success would suggest that those logins had ended.
  if (!isStored && otherUrls.length > 0) notLoggedIn({ ...target, otherUrls });

  // Remove it from the file first, so that it is gone even if the server cannot be reached.
  const stored = isStored ? await forget(target) : undefined;
  if (stored?.kind === "login")
    await endLogin(cli, stored.secret).catch((error) => reportLogoutFailure(error, target));

  cli.output.done(describe(url, stored), { profile, url, removed: stored !== undefined });
  if (credential?.variable) warn(`${credential.variable} is still set, and commands will go on using it.`);
}

function forget({ path, profile, url }: Target): Promise<StoredCredential | undefined> {
  return changeProfiles(path, (profiles) => {
    const credentials = profiles.get(profile)?.credentials ?? {};
    const stored = credentials[url];
    delete credentials[url];
    return stored;
  });
}

function describe(url: string, stored: StoredCredential | undefined): string {
  if (!stored) return `Not logged in to ${url}, so there was nothing to forget.`;
  const rest = stored.kind === "login" ? "" : ` ${stored.identity} is forgotten here, but not revoked.`;
  return `Logged out of ${url}.${rest}`;
}

function reportLogoutFailure(error: unknown, target: Target): never {
  const { kind, message } = explain(error, target);
  fail(kind, `The stored login is removed, but it stays valid on the server until it expires. ${message}`);
}
