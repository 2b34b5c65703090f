import type { LoginRow } from "../../store/rows.js";
import { transactAs, unknownCredential } from "../access/admit.js";
import type { Admission } from "../access/attempt.js";
import { audit } from "../audit.js";
import type { CallerWrite, Core } from "../context.js";
import { acceptedKeys, deriveHex } from "../key-derivation.js";
import { Refused, refuse } from "../refusal.js";
import { storeSecret } from "../secret-rows.js";
import { hashSecret } from "../secrets.js";
import { DAY, EXPIRED_RETENTION, MINUTE } from "../time.js";
import { endLogin, type IssuedLogin, LOGIN_LIFETIME } from "./logins.js";

const MAX_LOGIN_AGE = 90 * DAY;
const REUSE_GRACE = MINUTE;

/**
 * The next refresh token. It is derived, so that a retry gets the same one although the store holds only
 * hashes.
 */
function successorOf(core: Core, token: string, signingKey = core.signingKey): string {
  return core.prefixes.refresh + deriveHex(signingKey, "refresh-successor", token);
}

/** The successor that a token really got, under whichever signing key was in use then. */
async function findSuccessor({ core, db }: CallerWrite, token: string): Promise<string> {
  for (const signingKey of acceptedKeys(core)) {
    const successor = successorOf(core, token, signingKey);
    if (await db.get("secrets", hashSecret(successor))) return successor;
  }
  throw new Refused(unknownCredential());
}

export async function refresh(core: Core, admission: Admission): Promise<IssuedLogin> {
  const token = admission.attempt.secret;
  const issued = await transactAs(core, admission, (write) => {
    const login = write.caller.login as LoginRow;
    return write.caller.generation === login.generation
      ? rotateToken(write, login, token)
      : handleReuse(write, login, token);
  });
  // Thrown outside the transaction, so that ending the login is not rolled back.
  return (
    issued ??
    refuse(
      "credential_revoked",
      "This refresh token was used before, so its login has been ended. Sign in again.",
    )
  );
}

async function rotateToken(write: CallerWrite, login: LoginRow, token: string): Promise<IssuedLogin> {
  const { core, db, now } = write;
  const expiresAt = Math.min(now + LOGIN_LIFETIME, login.created_at + MAX_LOGIN_AGE);
  const changes = {
    generation: login.generation + 1,
    expires_at: expiresAt,
    purge_at: expiresAt + EXPIRED_RETENTION,
  };
  const issued = { login: { ...login, ...changes }, secret: successorOf(core, token) };
  await db.update("logins", login.id, changes);
  // Kept for as long as the login can live, so that reuse is noticed however late it comes.
  await db.update("secrets", hashSecret(token), {
    replaced_at: now,
    purge_at: login.created_at + MAX_LOGIN_AGE + EXPIRED_RETENTION,
  });
  await storeSecret(write, issued.secret, "refresh", issued.login, expiresAt);
  return issued;
}

/** Reuse soon after a token was replaced is a second tab or a lost response. Later, it is treated as theft. */
async function handleReuse(
  write: CallerWrite,
  login: LoginRow,
  token: string,
): Promise<IssuedLogin | undefined> {
  const { db, now, caller } = write;
  const replacedAt = (await db.get("secrets", hashSecret(token)))?.replaced_at ?? -Infinity;
  if (now - replacedAt > REUSE_GRACE) {
    await audit(write, "refresh.reused", login);
    await endLogin(write, login);
    return undefined;
  }
  // If its successor has been replaced too, hand out the newest: an older one would look stolen later.
  let secret = token;
  for (let generation = caller.generation; generation < login.generation; generation++)
    secret = await findSuccessor(write, secret);
  return { login, secret };
}
