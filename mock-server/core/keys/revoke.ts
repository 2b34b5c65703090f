import type { KeyRow } from "../../store/rows.js";
import { audit } from "../audit.js";
import { releaseSessions } from "../chores.js";
import type { Write } from "../context.js";
import { voidInvitationsBy } from "../members/invitations.js";

export async function revokeKey(write: Write, key: KeyRow): Promise<KeyRow> {
  if (key.revoked_at !== null) return key;
  await write.db.update("keys", key.id, { revoked_at: write.now });
  await audit(write, "key.revoked", key);
  await voidInvitationsBy(write, key.id);
  await releaseSessions(write, key);
  return { ...key, revoked_at: write.now };
}
