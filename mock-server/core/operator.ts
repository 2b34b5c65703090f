import type { ApiKey, CreatedApiKey, Tenant } from "../../src/generated/models.js";
import type { Scope } from "../../src/scopes.js";
import type { TenantRow, UserRow } from "../store/rows.js";
import type { Resolved } from "../store/store.js";
import { findCredential } from "./access/admit.js";
import { holds } from "./access/scopes.js";
import { withActivity } from "./activity.js";
import { type Core, type Read, transact, type Write } from "./context.js";
import { draftKey, issueKey } from "./keys/create.js";
import { revokeKey } from "./keys/revoke.js";
import { keyView } from "./keys/view.js";
import { readAccessToken } from "./logins/access-token.js";
import { replacePassword } from "./logins/change-password.js";
import { endLogin } from "./logins/logins.js";
import { closeInvitation, findByToken } from "./members/invitations.js";
import { revokeRobotToken } from "./members/robot-tokens.js";
import { findByEmail, normalizeEmail } from "./members/users.js";
import { noSuch, Refused, refuse, refuseInput } from "./refusal.js";
import { hashSecret } from "./secrets.js";
import { revokeLeakedToken } from "./sessions/revoke.js";
import { updateTenant } from "./tenants.js";

// What whoever runs the server may do. There is no caller, so audit events have no actor.

export async function findTenant({ db }: Pick<Read, "db">, id: string): Promise<TenantRow> {
  const tenant = await db.get("tenants", id);
  if (!tenant) throw new Refused(noSuch("tenant"));
  return tenant;
}

async function findHuman({ db }: Pick<Read, "db">, id: string): Promise<UserRow> {
  const user = await db.get("users", id);
  if (user?.kind !== "human") throw new Refused(noSuch("human user"));
  return user;
}

export function setTier(core: Core, tenantId: string, tier: string): Promise<Tenant> {
  if (!core.tiers.has(tier)) refuseInput("tier", `must be one of ${[...core.tiers.keys()].join(", ")}`);
  return transact(core, [tenantId], null, async (write) =>
    updateTenant(write, await findTenant(write, tenantId), { tier }),
  );
}

export async function createPersonalKey(
  core: Core,
  userId: string,
  input: { name: string; scopes?: Scope[]; expires_at?: string | null },
): Promise<CreatedApiKey> {
  const { tenant_id } = await findHuman({ db: core.store }, userId);
  return transact(core, [tenant_id], null, async (write) => {
    const user = await findHuman(write, userId);
    const draft = draftKey(write, { ...input, kind: "personal" }, user);
    // Such a scope would do nothing now, and come to life at a promotion.
    const beyond = draft.scopes.find((scope) => !holds(core.scopes.ofRole(user.role), scope));
    if (beyond) refuseInput("scopes", `holds ${beyond}, which the user's role, ${user.role}, does not`);
    return issueKey(write, await findTenant(write, tenant_id), draft);
  });
}

export async function listUserKeys(core: Core, userId: string): Promise<ApiKey[]> {
  const read = { core, db: core.store, now: core.now() };
  await findHuman(read, userId);
  const page = { data: await read.db.list("keys", { where: { user_id: userId } }), next_cursor: null };
  return (await withActivity(read, page, (key, activity) => keyView(key, activity, read.now))).data;
}

/** Returns the id of the credential or invitation that the secret belonged to, or null if it is not known. */
export async function revokeBySecret(core: Core, pasted: string): Promise<string | null> {
  const secret = pasted.trim();
  const handle = (await readAccessToken(core, secret)) ?? hashSecret(secret);
  const tenantId =
    (await findCredential(core.store, handle))?.tenant.id ??
    (await findByToken(core.store, secret))?.tenant_id;
  if (tenantId === undefined) return null;
  return transact(core, [tenantId], null, async (write) => {
    const found = await findCredential(write.db, handle);
    if (found) {
      await revokeCredential(write, found);
      return found.secret.credential_id;
    }
    const invitation = await findByToken(write.db, secret);
    if (invitation) await closeInvitation(write, invitation);
    return invitation?.id ?? null;
  });
}

async function revokeCredential(
  write: Write,
  { secret, session, key, token, login }: Resolved,
): Promise<void> {
  // A leaked session's key was not exposed.
  if (session) await revokeLeakedToken(write, session, secret);
  else if (key) await revokeKey(write, key);
  else if (token) await revokeRobotToken(write, token);
  else if (login) await endLogin(write, login);
}

export async function setPassword(core: Core, email: string, password: string): Promise<void> {
  const user = await findByEmail(core.store, normalizeEmail(email));
  if (!user) refuse("not_found", "No user has this email.");
  const hash = await core.passwords.hash(password, core.random);
  await transact(core, [user.tenant_id], null, async (write) =>
    replacePassword(write, await findHuman(write, user.id), hash),
  );
}
