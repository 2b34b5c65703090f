import type { TenantRow } from "../../store/rows.js";
import { audit } from "../audit.js";
import { type Core, transact, type Write } from "../context.js";
import { countOf, quotaOf } from "../quotas.js";
import { refuse } from "../refusal.js";
import { type Fault, insertBatch, sortBatch } from "./import-batch.js";
import { type ImportedKey, isLive } from "./imported-key.js";

const BATCH = 1000;
/** Each is locked, and a database has room for only so many locks. */
const MAX_TENANTS = 1000;

interface ImportOptions {
  /** Writes nothing, and holds no lock. */
  checkOnly: boolean;
  onProgress(done: number): void;
}

/** If there are faults, nothing was added. */
interface ImportResult<Key> {
  added: number;
  /** Those added that are expired, revoked or suspended. */
  unusable: number;
  unchanged: number;
  faults: Fault<Key>[];
}

/** How many keys an import gives one tenant, and how many of them count against its quota. */
interface Share {
  added: number;
  live: number;
}

class RollBack extends Error {}

/**
 * Held by an import in place of its tenant's lock, so that however long it takes, revocations go through.
 * It only adds rows, and what it read of a policy or a dataset may be as stale as that of a key made just before.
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
  const result: ImportResult<Key> = { added: 0, unusable: 0, unchanged: 0, faults: [] };

  async function work(write: Write): Promise<void> {
    const tenants = new Map((await write.db.getMany("tenants", tenantIds)).map((row) => [row.id, row]));
    const shares = new Map<string, Share>();
    for (let done = 0; done < keys.length; done += BATCH) {
      const batch = keys.slice(done, done + BATCH);
      const { fresh, faults } = await sortBatch(write, tenants, batch);
      result.faults.push(...faults);
      result.added += fresh.length;
      result.unchanged += batch.length - fresh.length - faults.length;
      for (const { row } of fresh) {
        const live = isLive(row, write.now);
        const share = shares.get(row.tenant_id) ?? { added: 0, live: 0 };
        shares.set(row.tenant_id, { added: share.added + 1, live: share.live + Number(live) });
        if (!live || row.suspended_at !== null) result.unusable++;
      }
      if (!checkOnly && result.faults.length === 0) await insertBatch(write, fresh);
      onProgress(done + batch.length);
    }

    if (result.faults.length > 0) throw new RollBack();
    for (const [id, { added, live }] of shares) {
      // Last, so that keys which the tenant has made meanwhile count too.
      if (live > 0) await checkQuota(write, tenants.get(id) as TenantRow, checkOnly ? live : 0);
      if (!checkOnly) await audit(write, "key.imported", { id, tenant_id: id }, { count: String(added) });
    }
  }

  // Imports take turns, since two might give one hash to different tenants.
  await transact(core, checkOnly ? [] : ["import", ...tenantIds.map(importLock)], null, work).catch(
    (error) => {
      if (!(error instanceof RollBack)) throw error;
    },
  );
  return result;
}

async function checkQuota(write: Write, tenant: TenantRow, unwritten: number): Promise<void> {
  const most = quotaOf(write.core, tenant, "keys");
  if (most === Infinity || (await countOf(write, tenant.id, "keys", most + 1)) + unwritten <= most) return;
  refuse(
    "quota_exceeded",
    `${tenant.id} would pass the quota of ${most} keys that the tier ${tenant.tier} has. Raise it, or move the tenant to another tier. Nothing was imported.`,
  );
}
