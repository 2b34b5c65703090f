import type { LoginInput, LoginToken, SignupInput } from "../../../src/generated/models.js";
import type { InvitationRow, LoginRow, UserRow } from "../../store/rows.js";
import { tenantSuspended } from "../access/identify.js";
import { audit } from "../audit.js";
import { type Read, transact, type Write } from "../context.js";
import { acceptInvitation, findPendingInvitation } from "../members/invitations.js";
import { findByEmail, insertUser, normalizeEmail } from "../members/users.js";
import { Refused, refuseInput } from "../refusal.js";
import { insertTenant } from "../tenants.js";
import { formatTime } from "../time.js";
import { checkPassword, type Origin, refuseLogin } from "./check-password.js";
import { type IssuedLogin, insertLogin } from "./logins.js";

export function loginTokenView({ login, secret }: IssuedLogin): LoginToken {
  return {
    session_token: secret,
    expires_at: formatTime(login.expires_at),
    user_id: login.user_id,
    tenant_id: login.tenant_id,
  };
}

export async function logIn(
  origin: Origin,
  { email, password }: LoginInput,
  kind: LoginRow["kind"],
): Promise<IssuedLogin> {
  const user = await checkPassword(origin, normalizeEmail(email), password);
  return transact(origin.core, [user.tenant_id], origin.requestId, async (write) => {
    await demandUnchanged(write, user);
    if ((await write.db.get("tenants", user.tenant_id))?.suspended_at !== null)
      throw new Refused(tenantSuspended());
    const issued = await insertLogin(write, user, kind);
    await audit(write, "login.succeeded", user, null, { user_id: user.id, credential_id: issued.login.id });
    return issued;
  });
}

/** Hashing happens outside the lock, and the user may be removed or given a new password meanwhile. */
export async function demandUnchanged({ db }: Read, checked: UserRow): Promise<void> {
  if ((await db.get("users", checked.id))?.password_hash !== checked.password_hash) refuseLogin();
}

export async function signUp(
  { core, requestId, clientAddress }: Origin,
  input: SignupInput,
): Promise<IssuedLogin> {
  const email = normalizeEmail(input.email);
  const token = input.invitation_token;
  if (token === undefined && !core.openSignup)
    refuseInput("invitation_token", "is required: this server takes signups by invitation only");
  const findInvitation = (read: Read) =>
    token === undefined ? undefined : findPendingInvitation(read, token, email);

  // Looked up once to learn which tenant to lock, and again under the lock.
  const invited = await findInvitation({ core, db: core.store, now: core.now() });
  const password_hash = await core.passwords.hash(input.password, core.random, clientAddress);
  const locks = [`email:${email}`, ...(invited ? [invited.tenant_id] : [])];
  return transact(core, locks, requestId, async (write) => {
    const invitation = await findInvitation(write);
    if (await findByEmail(write.db, email))
      refuseInput("email", "already has an account; log in instead", "conflict");

    const tenant_id =
      invitation?.tenant_id ?? (await insertTenant(write, input.tenant_name ?? "Workspace")).id;
    const role = invitation?.role ?? "owner";
    const user = await insertUser(write, {
      tenant_id,
      kind: "human",
      role,
      email,
      password_hash,
      display_name: input.display_name,
    });
    const issued = await insertLogin(write, user, "token");
    await recordJoining(write, user, issued.login, invitation);
    return issued;
  });
}

async function recordJoining(
  write: Write,
  user: UserRow,
  login: LoginRow,
  invitation: InvitationRow | undefined,
): Promise<void> {
  const { tenant_id, membership_id, role } = user;
  const actor = { user_id: user.id, credential_id: login.id };
  if (invitation) await acceptInvitation(write, invitation, actor);
  else await audit(write, "tenant.created", { id: tenant_id, tenant_id }, null, actor);
  await audit(write, "membership.created", user, { membership_id, role }, actor);
}
