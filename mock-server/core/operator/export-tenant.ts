import type {
  ApiKey,
  AuditEvent,
  Dataset,
  Invitation,
  Member,
  Robot,
  RobotToken,
  SessionInfo,
  Usage,
} from "../../../src/generated/models.js";
import type { Stored, TableName, Tables, TenantRow } from "../../store/rows.js";
import { withActivity } from "../activity.js";
import { auditView } from "../audit.js";
import type { Core, Read } from "../context.js";
import { datasetView } from "../datasets.js";
import { keyView } from "../keys/view.js";
import { invitationView } from "../members/invitations.js";
import { memberView } from "../members/memberships.js";
import { tokenView } from "../members/robot-tokens.js";
import { robotView } from "../members/robots.js";
import { type Page, readPage } from "../paging.js";
import { showSessions } from "../sessions/view.js";
import { credentialUsage } from "../usage.js";
import { showTenant, type TenantRecord } from "./tenant-record.js";

interface ExportEntry<Type, Data> {
  /** What `data` is. */
  type: Type;
  /** The version of the export's format. Only the first record has it. */
  version?: 1;
  /** The record, as the API shows it. */
  data: Data;
}

/** One record of a tenant's export. The first is the tenant itself. */
export type ExportedRecord =
  | ExportEntry<"tenant", TenantRecord>
  | ExportEntry<"member", Member>
  | ExportEntry<"robot", Robot>
  | ExportEntry<"robot_token", RobotToken>
  | ExportEntry<"invitation", Invitation>
  | ExportEntry<"dataset", Dataset>
  | ExportEntry<"api_key", ApiKey>
  | ExportEntry<"session", SessionInfo>
  | ExportEntry<"usage", Usage>
  | ExportEntry<"audit_event", AuditEvent>;

async function* pages<T extends TableName>({ db }: Read, table: T, where: Partial<Tables[T]>) {
  let page: Page<Stored<T>> | undefined;
  do {
    page = await readPage(db, table, { where }, { limit: 1000, cursor: page?.next_cursor ?? undefined });
    yield page;
  } while (page.next_cursor !== null);
}

async function* rows<T extends TableName>(read: Read, table: T, where: Partial<Tables[T]>) {
  for await (const { data } of pages(read, table, where)) yield* data;
}

async function* robotTokens(read: Read, user_id: string): AsyncGenerator<ExportedRecord> {
  for await (const page of pages(read, "robot_tokens", { user_id })) {
    const shown = await withActivity(read, page, (token, activity) => tokenView(token, activity, read.now));
    for (const data of shown.data) yield { type: "robot_token", data };
  }
}

async function* sessions(read: Read, tenant_id: string): AsyncGenerator<ExportedRecord> {
  for await (const page of pages(read, "sessions", { tenant_id })) {
    for (const key of await read.db.getMany("keys", [...new Set(page.data.map(({ key_id }) => key_id))])) {
      const own = page.data.filter(({ key_id }) => key_id === key.id);
      for (const data of await showSessions(read, key, own)) yield { type: "session", data };
    }
  }
}

/** Each row goes through the same view function as in the API, so no hash can leak. */
export async function* exportTenant(core: Core, tenant: TenantRow): AsyncGenerator<ExportedRecord> {
  const read = { core, db: core.store, now: core.now() };
  const own = { tenant_id: tenant.id };
  yield { type: "tenant", version: 1, data: await showTenant(read, tenant) };
  for await (const user of rows(read, "users", own)) {
    yield { type: "member", data: memberView(user) };
    if (user.kind !== "robot") continue;
    yield { type: "robot", data: robotView(user) };
    yield* robotTokens(read, user.id);
  }
  for await (const invitation of rows(read, "invitations", { ...own, state: "open" }))
    yield { type: "invitation", data: invitationView(invitation, read.now) };
  for await (const dataset of rows(read, "datasets", own))
    yield { type: "dataset", data: datasetView(dataset) };
  for await (const page of pages(read, "keys", own)) {
    const shown = await withActivity(read, page, (key, activity) => keyView(key, activity, read.now));
    for (const data of shown.data) yield { type: "api_key", data };
  }
  yield* sessions(read, tenant.id);
  for await (const activity of rows(read, "activity", own))
    yield { type: "usage", data: credentialUsage(activity, 0) };
  for await (const event of rows(read, "audit_events", own))
    yield { type: "audit_event", data: auditView(event) };
}
