import type { AuditEvent, Principal } from "../../src/generated/models.js";
import type { AuditRow } from "../store/rows.js";
import { type CallerRead, type Core, transact, type Write } from "./context.js";
import { readTime } from "./lifetime.js";
import { mapPage, type Page, type PageQuery, readPage } from "./paging.js";
import type { Refusal } from "./refusal.js";
import { newId } from "./secrets.js";
import { formatTime, MINUTE } from "./time.js";

type EventType =
  | `key.${"created" | "updated" | "rotated" | "revoked"}`
  | `robot_token.${"created" | "revoked"}`
  | `membership.${"created" | "updated" | "removed"}`
  | `invitation.${"created" | "accepted" | "revoked"}`
  | `dataset.${"created" | "updated" | "deleted"}`
  | `login.${"succeeded" | "failed" | "ended"}`
  | `tenant.${"created" | "updated"}`
  | `session.${"created" | "revoked"}`
  | "robot.created"
  | "password.changed"
  | "refresh.reused"
  | "access.denied";

export type Actor = Pick<Principal, "user_id" | "credential_id">;

/** A user answers for their own credentials; any other credential answers for itself. */
export function actorId({ user_id, credential_id }: Actor): string {
  return user_id ?? credential_id;
}

/** Records an event in the transaction of the change it describes. `actor` defaults to the caller. */
export function audit(
  write: Write,
  type: EventType,
  target: { id: string; tenant_id: string },
  details: AuditRow["details"] = null,
  actor: Actor | undefined = write.caller?.principal,
): Promise<void> {
  return write.db.insert("audit_events", {
    id: newId(write.core, "evt"),
    tenant_id: target.tenant_id,
    type,
    actor_id: actor ? actorId(actor) : null,
    credential_id: actor?.credential_id ?? null,
    target_id: target.id,
    request_id: write.requestId,
    details,
    created_at: write.now,
  });
}

/** Records a denial, at most once a minute for each credential and code, so a loop cannot flood the log. */
export async function auditDenial(
  core: Core,
  actor: Actor & { tenant_id: string },
  { code }: Refusal,
  requestId: string | undefined,
): Promise<void> {
  const { credential_id: id, tenant_id } = actor;
  const { count } = await core.store.hit(`denied:${id}:${code}`, core.now(), MINUTE);
  if (count > 1) return;
  await transact(core, [tenant_id], requestId ?? null, (write) =>
    audit(write, "access.denied", { id, tenant_id }, { code }, actor),
  );
}

interface AuditQuery extends PageQuery {
  type?: string;
  actor_id?: string;
  target_id?: string;
  since?: string;
}

export async function listAuditEvents(
  { db, caller }: CallerRead,
  { limit, cursor, since, ...filters }: AuditQuery,
): Promise<Page<AuditEvent>> {
  const query = {
    where: { ...filters, tenant_id: caller.tenant.id },
    since: since === undefined ? undefined : readTime("since", since),
    descending: true,
  };
  return mapPage(await readPage(db, "audit_events", query, { limit, cursor }), (row) => ({
    event_id: row.id,
    type: row.type,
    actor_id: row.actor_id,
    credential_id: row.credential_id,
    target_id: row.target_id,
    request_id: row.request_id,
    details: { ...row.details },
    created_at: formatTime(row.created_at),
  }));
}
