import type { TenantRow } from "../../store/rows.js";
import { audit } from "../audit.js";
import { type Core, transact, type Write } from "../context.js";
import { countOf, quotaOf } from "../quotas.js";
import { refuse } from "../refusal.js";
import { checkBatch, insertBatch, type RejectedKey } from "./import-batch.js";
import { type ImportedKey, isLive } from "./imported-key.js";

const BATCH_SIZE = 1000;
/** An import takes a lock for each tenant, and PostgreSQL's lock table has a fixed size. */
const MAX_TENANTS = 1000;

interface ImportOptions {
  /** Writes nothing, and holds no lock. */
  checkOnly: boolean;
  onProgress(done: number): void;
}

/** If any key was rejected, nothing was added. */
interface ImportResult<Key> {
  added: number;
  /** Those added that are expired, revoked or suspended. */
  unusable: number;
  unchanged: number;
  rejected: RejectedKey<Key>[];
}

/** How many keys an import gives one tenant, and how many of them count against its quota. */
interface TenantCount {
  added: number;
  live: number;
}

/** Thrown to roll the transaction back. */
class RollBack extends Error {}

/**
 * An import holds this instead of the tenant's lock, so that a long import does not block revocations. That is safe
 * because it only adds rows: if a policy or dataset changes meanwhile, it is as if the keys were created just before.
 */
export const importLock = (tenantId: string) => `import:${tenantId}`;

/** Adds all the keys in one transaction, or none. No two may have the same hash. */
export async function importKeys<Key extends ImportedKey>(
  core: Core,
  keys: readonly Key[],
  { checkOnly, onProgress }: ImportOptions,
): Promise<ImportResult<Key>> {
  const tenantIds = [...new Set(keys.map(({ tenantId }) => tenantId))];
  if (tenantIds.length > MAX_TENANTS)
    refuse("invalid_request", "One import takes the keys of 1,000 tenants at most. Split the file.");
  const result: ImportResult<Key> = { added: 0, unusable: 0, unchanged: 0, rejected: [] };

  async function work(write: Write): Promise<void> {
    const tenants = new Map((await write.db.getMany("tenants", tenantIds)).map((row) => [row.id, row]));
    const counts = new Map<string, TenantCount>();
    for (let done = 0; done < keys.length; done += BATCH_SIZE) {
      const batch = keys.slice(done, done + BATCH_SIZE);
      const { newKeys, rejected } = await checkBatch(write, tenants, batch);
      result.rejected.push(...rejected);
      result.added += newKeys.length;
      result.unchanged += batch.length - newKeys.length - rejected.length;
      for (const { row } of newKeys) {
        const live = isLive(row, write.now);
        const count = counts.get(row.tenant_id) ?? { added: 0, live: 0 };
        counts.set(row.tenant_id, { added: count.added + 1, live: count.live + Number(live) });
        if (!live || row.suspended_at !== null) result.unusable++;
      }
      if (!checkOnly && result.rejected.length === 0) await insertBatch(write, newKeys);
      onProgress(done + batch.length);
    }

    if (result.rejected.length > 0) throw new RollBack();
    for (const [id, { added, live }] of counts) {
      // Checked last, so that keys which the tenant created during the import count too.
      if (live > 0) await checkQuota(write, tenants.get(id) as TenantRow, checkOnly ? live : 0);
      if (!checkOnly) await audit(write, "key.imported", { id, tenant_id: id }, { count: String(added) });
    }
  }

  // The "import" lock runs imports one at a time, since two might give the same hash to different tenants.
  await transact(core, checkOnly ? [] : ["import", ...tenantIds.map(importLock)], null, work).catch(
    (error) => {
      if (!(error instanceof RollBack)) throw error;
    },
  );
  return result;
}

async function checkQuota(write: Write, tenant: TenantRow, unwritten: number): Promise<void> {
  const quota = quotaOf(write.core, tenant, "keys");
  if (quota === Infinity || (await countOf(write, tenant.id, "keys", quota + 1)) + unwritten <= quota) return;
  refuse(
    "quota_exceeded",
    `${tenant.id} would pass the quota of ${quota} keys that the tier ${tenant.tier} has. Raise it, or move the tenant to another tier. Nothing was imported.`,
  );
}
