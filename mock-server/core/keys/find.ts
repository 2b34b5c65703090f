import type { ApiKey, CredentialStatus } from "../../../src/generated/models.js";
import type { KeyRow, Stored } from "../../store/rows.js";
import { demand, may } from "../access/decide.js";
import { withActivity } from "../activity.js";
import type { Caller, CallerRead } from "../context.js";
import { statusOf } from "../lifetime.js";
import { type Page, type PageQuery, readPage } from "../paging.js";
import { mustExist, refuse } from "../refusal.js";
import { keyView } from "./view.js";

/** Whether this is the caller's personal key, and the caller is signed in. */
export function isOwnKey({ login }: Caller, key: KeyRow | undefined): boolean {
  return login !== undefined && key?.user_id === login.user_id;
}

/** Personal keys show only to their user and to admins. */
function visibleTo(read: CallerRead): (key: KeyRow) => boolean {
  const isAdmin = may(read, { role: "admin" });
  return (key) => key.kind !== "personal" || isAdmin || isOwnKey(read.caller, key);
}

export async function findKey(read: CallerRead, id: string): Promise<KeyRow> {
  const key = await read.db.get("keys", id);
  return mustExist(key && visibleTo(read)(key) ? key : undefined, read.caller.tenant.id, "API key");
}

/** A key that the caller is strong enough to change, or to be told the secret of. */
export async function findCoveredKey(read: CallerRead, id: string): Promise<KeyRow> {
  const key = await findKey(read, id);
  if (key.kind === "personal" && !isOwnKey(read.caller, key)) {
    refuse(
      "escalation_denied",
      "Only its own user, signed in, can change a personal key. You can revoke it.",
    );
  }
  demand(read, { covers: key });
  return key;
}

export function mustBeActive(key: KeyRow, now: number): void {
  const status = statusOf(key, now);
  if (status !== "active")
    refuse("conflict", `This key is ${status}, so it cannot change. Create a new one.`);
}

export function pageOfKeys(
  read: CallerRead,
  status: CredentialStatus | "all",
  query: PageQuery,
): Promise<Page<Stored<"keys">>> {
  const { db, caller, now } = read;
  const where: Partial<KeyRow> = { tenant_id: caller.tenant.id };
  if (!may(read, { scopes: ["keys:write"] })) where.user_id = caller.principal.user_id ?? "";
  if (status === "active" || status === "expired") where.revoked_at = null;
  const visible = visibleTo(read);
  return readPage(
    db,
    "keys",
    { where },
    query,
    (key) => visible(key) && (status === "all" || statusOf(key, now) === status),
  );
}

export async function listKeys(
  read: CallerRead,
  { status = "active", ...query }: PageQuery & { status?: CredentialStatus | "all" },
): Promise<Page<ApiKey>> {
  return withActivity(read, await pageOfKeys(read, status, query), (key, activity) =>
    keyView(key, activity, read.now),
  );
}
