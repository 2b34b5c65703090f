import type { ApiKey, ApiKeyUpdate } from "../../../src/generated/models.js";
import type { KeyRow } from "../../store/rows.js";
import { demand } from "../access/decide.js";
import { WILDCARD } from "../access/scopes.js";
import { audit } from "../audit.js";
import type { CallerWrite, Write } from "../context.js";
import { findDataset } from "../datasets.js";
import { readExpiry } from "../lifetime.js";
import { voidInvitationsBy } from "../members/invitations.js";
import { refuse } from "../refusal.js";
import { checkDatasetsExist, checkPolicy, checkShape } from "./checks.js";
import { findCoveredKey, mustBeActive } from "./find.js";
import { showKey } from "./view.js";

const MAX_DATASETS = 10_000;

export async function updateKey(write: CallerWrite, id: string, input: ApiKeyUpdate): Promise<ApiKey> {
  const changes: Partial<KeyRow> = {};
  if (input.name !== undefined) changes.name = input.name;
  if (input.scopes) changes.scopes = write.core.scopes.read(input.scopes);
  if (input.dataset_access_mode) changes.dataset_access_mode = input.dataset_access_mode;
  if (input.dataset_ids || input.dataset_access_mode === "all_available")
    changes.dataset_ids = [...new Set(input.dataset_ids)];
  if (input.expires_at !== undefined) changes.expires_at = readExpiry(input.expires_at, write.now);

  const key = await findCoveredKey(write, id);
  const after = { ...key, ...changes };
  demand(write, { covers: after });
  checkShape(after);
  if (after.expires_at !== key.expires_at) checkPolicy(write.caller.tenant, key.created_at, after.expires_at);
  await checkDatasetsExist(write, key.tenant_id, changes.dataset_ids ?? []);
  mustBeActive(key, write.now);

  const fields = Object.keys(changes).join(",");
  if (!fields) return showKey(write, key);
  // A key that could no longer invite loses the invitations it made.
  if (!after.scopes.includes(WILDCARD) || after.expires_at !== null) await voidInvitationsBy(write, key.id);
  return save(write, key, changes, { fields });
}

export async function grantDataset(write: CallerWrite, id: string, datasetId: string): Promise<ApiKey> {
  demand(write, { covers: { dataset_access_mode: "allow_list", dataset_ids: [datasetId] } });
  const key = await findAllowList(write, id, datasetId);
  if (key.dataset_ids.includes(datasetId)) return showKey(write, key);
  if (key.dataset_ids.length >= MAX_DATASETS)
    refuse("conflict", "An allow-list holds 10,000 datasets at most. Withdraw one first.");
  return save(write, key, { dataset_ids: [...key.dataset_ids, datasetId] }, { granted: datasetId });
}

export async function ungrantDataset(write: CallerWrite, id: string, datasetId: string): Promise<ApiKey> {
  const key = await findAllowList(write, id, datasetId);
  if (!key.dataset_ids.includes(datasetId)) return showKey(write, key);
  return save(
    write,
    key,
    { dataset_ids: key.dataset_ids.filter((other) => other !== datasetId) },
    { withdrawn: datasetId },
  );
}

async function findAllowList(write: CallerWrite, id: string, datasetId: string): Promise<KeyRow> {
  const key = await findCoveredKey(write, id);
  await findDataset(write, datasetId);
  mustBeActive(key, write.now);
  if (key.dataset_access_mode !== "allow_list") {
    refuse(
      "conflict",
      'This key reaches every dataset. Change its dataset_access_mode to "allow_list" first.',
    );
  }
  return key;
}

async function save(
  write: Write,
  key: KeyRow,
  changes: Partial<KeyRow>,
  details: Record<string, string>,
): Promise<ApiKey> {
  await write.db.update("keys", key.id, changes);
  await audit(write, "key.updated", key, details);
  return showKey(write, { ...key, ...changes });
}
