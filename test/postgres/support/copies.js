import { hash, randomBytes } from "node:crypto";
import { query } from "./databases.js";

/** Inserts a copy of one row for each set of changes. Many rows are made so, because one by one would take minutes. */
export async function copyRow(url, table, id, changes) {
  const [{ row }] = await query(
    url,
    `SELECT to_jsonb(t) - 'seq' AS row FROM keyward.${table} t WHERE id = $1`,
    [id],
  );
  const columns = Object.keys(row);
  await query(
    url,
    `INSERT INTO keyward.${table} (${columns})
     SELECT ${columns.map((column) => `copy.${column}`)}
     FROM keyward.${table} t, json_populate_recordset(t, $2) copy WHERE t.id = $1`,
    [id, JSON.stringify(changes)],
  );
}

export const randomId = (prefix) => `${prefix}_${randomBytes(10).toString("hex")}`;

/** Working copies of a key, each with its own id and secret, and a number after its name. */
export async function copyKey(url, keyId, count) {
  const [{ name }] = await query(url, "SELECT name FROM keyward.keys WHERE id = $1", [keyId]);
  const copies = Array.from({ length: count }, () => ({
    id: randomId("key"),
    secret: `ipto_${randomBytes(20).toString("hex")}`,
  }));
  const changes = copies.map(({ id, secret }, at) => ({
    id,
    name: `${name} ${at}`,
    key_prefix: secret.slice(0, 12),
  }));
  await copyRow(url, "keys", keyId, changes);
  await query(
    url,
    "INSERT INTO keyward.secrets (id, credential_id, kind, generation) SELECT *, 'key', 0 FROM unnest($1::text[], $2::text[])",
    [copies.map(({ secret }) => hash("sha256", secret)), copies.map(({ id }) => id)],
  );
  return copies;
}
