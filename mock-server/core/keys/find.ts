import type { ApiKey, CredentialStatus } from "../../../src/generated/models.js";
import type { Filter } from "../../store/query.js";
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
function isVisible(read: CallerRead, key: KeyRow): boolean {
  return key.kind !== "personal" || isOwnKey(read.caller, key) || may(read, { role: "admin" });
}

/** Whether the caller could revoke this key of its own tenant. */
export function mayManageKey(read: CallerRead, key: KeyRow): boolean {
  return isOwnKey(read.caller, key) || (may(read, { scopes: ["keys:write"] }) && isVisible(read, key));
}

export async function findKey(read: CallerRead, id: string): Promise<KeyRow> {
  const key = await read.db.get("keys", id);
  return mustExist(key && isVisible(read, key) ? key : undefined, read.caller.tenant.id, "API key");
}

/** Finds a key to change or to reveal the secret of. Refuses a caller that has less access than the key. */
export async function findKeyToChange(read: CallerRead, id: string): Promise<KeyRow> {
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

export function mustNotHaveEnded(key: KeyRow, now: number): void {
  const status = statusOf(key, now);
  if (status === "revoked" || status === "expired")
    refuse("conflict", `This key is ${status}, so it cannot change. Create a new one.`);
}

interface KeyQuery extends PageQuery {
  status?: CredentialStatus | "all";
  q?: string;
  created_by?: string;
}

/** With no status, the keys that are active or suspended. */
function byStatus(status: KeyQuery["status"], now: number): Filter<"keys"> {
  if (status === "all") return { where: {} };
  if (status === "revoked") return { where: {}, present: "revoked_at" };
  if (status === "expired") return { where: { revoked_at: null }, expiredAt: now };
  if (status === "active") return { where: { revoked_at: null, suspended_at: null }, unexpiredAt: now };
  return { where: { revoked_at: null }, unexpiredAt: now, present: status && "suspended_at" };
}

export function pageOfKeys(
  read: CallerRead,
  { status, q, created_by, ...query }: KeyQuery,
): Promise<Page<Stored<"keys">>> {
  const { db, caller, now } = read;
  const filter = byStatus(status, now);
  filter.where.tenant_id = caller.tenant.id;
  if (created_by !== undefined) filter.where.created_by = created_by.trim();
  if (q?.trim()) filter.search = q.trim();
  if (!may(read, { scopes: ["keys:write"] })) filter.where.user_id = caller.principal.user_id ?? "";
  if (!may(read, { role: "admin" })) filter.visibleTo = caller.login?.user_id ?? "";
  return readPage(db, "keys", filter, query);
}

export async function listKeys(read: CallerRead, query: KeyQuery): Promise<Page<ApiKey>> {
  return withActivity(read, await pageOfKeys(read, query), (key, activity) =>
    keyView(key, activity, read.now),
  );
}
