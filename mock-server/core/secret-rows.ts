import type { SecretRow } from "../store/rows.js";
import type { Append } from "./context.js";
import { hashSecret } from "./secrets.js";
import { EXPIRED_RETENTION } from "./time.js";

type Credential = { id: string; generation?: number };

/** The row that leads from a secret's hash to its credential. One with no `endsAt` is never purged. */
export function secretRow(
  hash: string,
  kind: SecretRow["kind"],
  credential: Credential,
  endsAt?: number,
): SecretRow {
  return {
    id: hash,
    kind,
    credential_id: credential.id,
    generation: credential.generation ?? 0,
    replaced_at: null,
    expires_at: null,
    revoked_at: null,
    purge_at: endsAt === undefined ? null : endsAt + EXPIRED_RETENTION,
  };
}

export function storeSecret(
  { db }: Append,
  secret: string,
  kind: SecretRow["kind"],
  credential: Credential,
  endsAt?: number,
): Promise<void> {
  return db.insert("secrets", secretRow(hashSecret(secret), kind, credential, endsAt));
}
