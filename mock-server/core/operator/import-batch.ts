import type { KeyRow, TenantRow } from "../../store/rows.js";
import type { Write } from "../context.js";
import { Refused, refuseInput } from "../refusal.js";
import { secretRow } from "../secret-rows.js";
import { adopt, type ImportedKey } from "./imported-key.js";

export interface Fault<Key> {
  key: Key;
  problem: string;
}

interface FreshKey {
  hash: string;
  row: KeyRow;
}

interface Sorted<Key> {
  fresh: FreshKey[];
  faults: Fault<Key>[];
}

/** By hash, the tenant whose key it already is, or null if it is a secret of another kind. */
async function findHolders({ db }: Write, keys: readonly ImportedKey[]): Promise<Map<string, string | null>> {
  const secrets = await db.getMany(
    "secrets",
    keys.map(({ hash }) => hash),
  );
  const held = await db.getMany(
    "keys",
    secrets.map(({ credential_id }) => credential_id),
  );
  const tenantOf = new Map(held.map(({ id, tenant_id }) => [id, tenant_id]));
  return new Map(secrets.map(({ id, credential_id }) => [id, tenantOf.get(credential_id) ?? null]));
}

/** Sorts keys into new ones and bad ones. One that its tenant already has is neither, whatever has become of it since. */
export async function sortBatch<Key extends ImportedKey>(
  write: Write,
  tenants: ReadonlyMap<string, TenantRow>,
  keys: readonly Key[],
): Promise<Sorted<Key>> {
  const holders = await findHolders(write, keys);
  const datasetIds = new Set(keys.flatMap(({ input }) => input.dataset_ids ?? []));
  const datasets = await write.db.getMany("datasets", [...datasetIds]);
  const tenantOfDataset = new Map(datasets.map(({ id, tenant_id }) => [id, tenant_id]));

  function rowOf(key: Key): KeyRow {
    const tenant = tenants.get(key.tenantId) ?? refuseInput("tenant_id", "is not the id of a tenant");
    // It may be in the midst of being deleted.
    if (tenant.suspended_at !== null)
      refuseInput("tenant_id", "is of a tenant that is suspended; resume it first");
    if (holders.has(key.hash)) refuseInput("hash", "is already that of another tenant's key, or of a token");
    const missing = key.input.dataset_ids?.findIndex((id) => tenantOfDataset.get(id) !== tenant.id) ?? -1;
    if (missing >= 0) refuseInput(`dataset_ids[${missing}]`, "is not a dataset of this tenant");
    return adopt(write, tenant, key);
  }

  const sorted: Sorted<Key> = { fresh: [], faults: [] };
  for (const key of keys.filter(({ hash, tenantId }) => holders.get(hash) !== tenantId)) {
    try {
      sorted.fresh.push({ hash: key.hash, row: rowOf(key) });
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      sorted.faults.push({ key, problem: error.message });
    }
  }
  return sorted;
}

export async function insertBatch({ db }: Write, fresh: readonly FreshKey[]): Promise<void> {
  await db.insertMany(
    "keys",
    fresh.map(({ row }) => row),
  );
  await db.insertMany(
    "secrets",
    fresh.map(({ hash, row }) => secretRow(hash, "key", row)),
  );
}
