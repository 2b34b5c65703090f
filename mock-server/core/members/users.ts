import type { UserRow } from "../../store/rows.js";
import type { Reader } from "../../store/store.js";
import type { Write } from "../context.js";
import { newId } from "../secrets.js";

export function normalizeEmail(email: string): string {
  return email.trim().normalize("NFC").toLowerCase();
}

/** `email` must be normalized. */
export async function findByEmail(db: Reader, email: string): Promise<UserRow | undefined> {
  return (await db.list("users", { where: { email }, limit: 1 }))[0];
}

export async function insertUser(
  { core, db, now }: Write,
  fields: Pick<UserRow, "tenant_id" | "kind" | "role"> & Partial<UserRow>,
): Promise<UserRow> {
  const user: UserRow = {
    id: fields.id ?? newId(core, "usr"),
    tenant_id: fields.tenant_id,
    membership_id: fields.membership_id ?? newId(core, "mem"),
    kind: fields.kind,
    role: fields.role,
    email: fields.email ?? null,
    password_hash: fields.password_hash ?? null,
    display_name: fields.display_name ?? null,
    description: fields.description ?? null,
    created_at: now,
  };
  await db.insert("users", user);
  return user;
}
