import type { ApiKey, CreatedApiKey } from "../../../src/generated/models.js";
import type { Scope } from "../../../src/scopes.js";
import type { UserRow } from "../../store/rows.js";
import { holds } from "../access/scopes.js";
import { withActivity } from "../activity.js";
import { type Core, type Read, transact } from "../context.js";
import { draftKey, issueKey } from "../keys/create.js";
import { keyView } from "../keys/view.js";
import { replacePassword } from "../logins/change-password.js";
import { findByEmail, normalizeEmail } from "../members/users.js";
import { noSuch, Refused, refuse, refuseInput } from "../refusal.js";
import { findTenant } from "./tenants.js";

async function findHuman({ db }: Pick<Read, "db">, id: string): Promise<UserRow> {
  const user = await db.get("users", id);
  if (user?.kind !== "human") throw new Refused(noSuch("human user"));
  return user;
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
    // A scope beyond the user's role would do nothing now, but would take effect if the user were promoted.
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

export async function setPassword(core: Core, email: string, password: string): Promise<void> {
  const user = await findByEmail(core.store, normalizeEmail(email));
  if (!user) refuse("not_found", "No user has this email.");
  const hash = await core.passwords.hash(password, core.random);
  await transact(core, [user.tenant_id], null, async (write) =>
    replacePassword(write, await findHuman(write, user.id), hash),
  );
}
