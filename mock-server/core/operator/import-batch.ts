import type { KeyRow, TenantRow } from "../../store/rows.js";
import type { Write } from "../context.js";
import { Refused, refuseInput } from "../refusal.js";
import { secretRow } from "../secret-rows.js";
import { type ImportedKey, importedKeyRow } from "./imported-key.js";

export interface RejectedKey<Key> {
  key: Key;
  problem: string;
}

interface NewKey {
  hash: string;
  row: KeyRow;
}

interface CheckedBatch<Key> {
  newKeys: NewKey[];
  rejected: RejectedKey<Key>[];
}

/** For each hash that is already stored: the id of its key's tenant, or null if it belongs to a token, not a key. */
async function findOwners({ db }: Write, keys: readonly ImportedKey[]): Promise<Map<string, string | null>> {
  const secrets = await db.getMany(
    "secrets",
    keys.map(({ hash }) => hash),
  );
  const storedKeys = await db.getMany(
    "keys",
    secrets.map(({ credential_id }) => credential_id),
  );
  const tenantOf = new Map(storedKeys.map(({ id, tenant_id }) => [id, tenant_id]));
  return new Map(secrets.map(({ id, credential_id }) => [id, tenantOf.get(credential_id) ?? null]));
}

/** Splits keys into new and rejected ones. A key that its tenant already has is skipped, even if it is now revoked. */
export async function checkBatch<Key extends ImportedKey>(
  write: Write,
  tenants: ReadonlyMap<string, TenantRow>,
  keys: readonly Key[],
): Promise<CheckedBatch<Key>> {
  const owners = await findOwners(write, keys);
  const datasetIds = new Set(keys.flatMap(({ input }) => input.dataset_ids ?? []));
  const datasets = await write.db.getMany("datasets", [...datasetIds]);
  const tenantOfDataset = new Map(datasets.map(({ id, tenant_id }) => [id, tenant_id]));

  function rowOf(key: Key): KeyRow {
    const tenant = tenants.get(key.tenantId) ?? refuseInput("tenant_id", "is not the id of a tenant");
    // Deleting a tenant starts by suspending it, so keys added now could be left orphaned.
    if (tenant.suspended_at !== null)
      refuseInput("tenant_id", "is of a tenant that is suspended; resume it first");
    if (owners.has(key.hash)) refuseInput("hash", "is already that of another tenant's key, or of a token");
    const missing = key.input.dataset_ids?.findIndex((id) => tenantOfDataset.get(id) !== tenant.id) ?? -1;
    if (missing >= 0) refuseInput(`dataset_ids[${missing}]`, "is not a dataset of this tenant");
    return importedKeyRow(write, tenant, key);
  }

  const checked: CheckedBatch<Key> = { newKeys: [], rejected: [] };
  for (const key of keys.filter(({ hash, tenantId }) => owners.get(hash) !== tenantId)) {
    try {
      checked.newKeys.push({ hash: key.hash, row: rowOf(key) });
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      checked.rejected.push({ key, problem: error.message });
    }
  }
  return checked;
}

export async function insertBatch({ db }: Write, newKeys: readonly NewKey[]): Promise<void> {
  await db.insertMany(
    "keys",
    newKeys.map(({ row }) => row),
  );
  await db.insertMany(
    "secrets",
    newKeys.map(({ hash, row }) => secretRow(hash, "key", row)),
  );
}
