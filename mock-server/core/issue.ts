import type { SecretRow } from "../store/rows.js";
import type { Write } from "./context.js";
import { hashSecret } from "./secrets.js";
import { REMEMBER_EXPIRED } from "./time.js";

/** Makes a secret lead to its credential. One with no `endsAt` is remembered for good. */
export function storeSecret(
  { db }: Write,
  secret: string,
  kind: SecretRow["kind"],
  credential: { id: string; generation?: number },
  endsAt?: number,
): Promise<void> {
  return db.insert("secrets", {
    id: hashSecret(secret),
    kind,
    credential_id: credential.id,
    generation: credential.generation ?? 0,
    replaced_at: null,
    purge_at: endsAt === undefined ? null : endsAt + REMEMBER_EXPIRED,
  });
}
