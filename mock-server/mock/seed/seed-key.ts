import { checkRate, checkShape } from "../../core/keys/checks.js";
import { insertKey, type KeyDraft } from "../../core/keys/create.js";
import { readLimits } from "../../core/keys/limit-columns.js";
import { Refused } from "../../core/refusal.js";
import { InvalidValueError, type Path } from "../../input/shape.js";
import type { TenantRow } from "../../store/rows.js";
import { claimUnique, type EntryContext, expiry, secretFor } from "./entry-context.js";
import type { DatasetFixture, KeyFixture } from "./fixtures.js";
import type { SeedKey } from "./seed.js";

type FindDataset = (nameOrId: string, path: Path) => string;

export function datasetFinder(datasets: Record<string, DatasetFixture>): FindDataset {
  const ids = new Map(Object.values(datasets).map(({ dataset_id }) => [dataset_id, dataset_id]));
  for (const [name, { dataset_id }] of Object.entries(datasets)) ids.set(name, dataset_id);
  return (nameOrId, path) => {
    const id = ids.get(nameOrId);
    if (id) return id;
    const names = Object.keys(datasets).join(", ") || "it has none";
    throw new InvalidValueError(path, `is not one of this tenant's datasets (${names})`);
  };
}

export async function seedKey(
  context: EntryContext,
  tenant: TenantRow,
  given: SeedKey,
  findDataset: FindDataset,
): Promise<KeyFixture> {
  const { write, path } = context;
  const { credits } = given;
  const datasetIds = (given.datasets ?? []).map((wanted, at) =>
    findDataset(wanted, [...path, "datasets", at]),
  );
  const draft: KeyDraft = {
    kind: given.kind ?? "standard",
    name: given.name ?? context.name,
    scopes: [...new Set(given.scopes)],
    dataset_access_mode: given.datasets ? "allow_list" : "all_available",
    dataset_ids: [...new Set(datasetIds)],
    user_id: null,
    expires_at: expiry(given.expires_at),
    ...readLimits(
      { ...given, credits: typeof credits === "number" ? { limit: credits } : credits },
      write.now,
    ),
  };
  try {
    checkShape(draft);
    checkRate(write.core, tenant, draft.requests_per_minute);
  } catch (error) {
    const detail = error instanceof Refused ? error.refusal.details?.[0] : undefined;
    throw detail ? new InvalidValueError([...path, detail.field], detail.message) : error;
  }
  const secret = secretFor(context, "secret", given.secret, draft.kind);
  const { id } = await insertKey(write, tenant.id, draft, secret, claimUnique(context, "id", given.id));
  if (given.revoked) await write.db.update("keys", id, { revoked_at: write.now });
  if (given.suspended) await write.db.update("keys", id, { suspended_at: write.now });
  return { api_key_id: id, secret };
}
