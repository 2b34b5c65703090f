import type { Dataset, DatasetInput, DatasetUpdate } from "../../src/generated/models.js";
import type { DatasetRow } from "../store/rows.js";
import { audit } from "./audit.js";
import { startChore } from "./chores.js";
import type { CallerRead, CallerWrite, Write } from "./context.js";
import { mapPage, type Page, type PageQuery, pageOf, readPage } from "./paging.js";
import { enforceQuota } from "./quotas.js";
import { mustExist } from "./refusal.js";
import { newId } from "./secrets.js";
import { formatTime } from "./time.js";

export function datasetView({ id, name, description, created_at }: DatasetRow): Dataset {
  return { dataset_id: id, name, description, created_at: formatTime(created_at) };
}

export async function findDataset({ db, caller }: CallerRead, id: string): Promise<DatasetRow> {
  return mustExist(await db.get("datasets", id), caller.tenant.id, "dataset");
}

export async function listDatasets({ db, caller }: CallerRead, query: PageQuery): Promise<Page<Dataset>> {
  const { tenant_id, dataset_access_mode, dataset_ids } = caller.principal;
  const page =
    dataset_access_mode === "allow_list"
      ? pageOf("datasets", await db.getMany("datasets", dataset_ids), query)
      : await readPage(db, "datasets", { where: { tenant_id } }, query);
  return mapPage(page, datasetView);
}

export async function insertDataset(
  write: Write,
  tenantId: string,
  { name, description = null }: DatasetInput,
  id = newId(write.core, "dset"),
): Promise<DatasetRow> {
  const dataset = { id, tenant_id: tenantId, name, description, created_at: write.now };
  await write.db.insert("datasets", dataset);
  return dataset;
}

export async function createDataset(write: CallerWrite, input: DatasetInput): Promise<Dataset> {
  await enforceQuota(write, write.caller.tenant, "datasets");
  const dataset = await insertDataset(write, write.caller.tenant.id, input);
  await audit(write, "dataset.created", dataset);
  return datasetView(dataset);
}

export async function updateDataset(
  write: CallerWrite,
  id: string,
  changes: DatasetUpdate,
): Promise<Dataset> {
  const dataset = await findDataset(write, id);
  if (Object.keys(changes).length > 0) {
    await write.db.update("datasets", id, changes);
    await audit(write, "dataset.updated", dataset);
  }
  return datasetView({ ...dataset, ...changes });
}

export async function deleteDataset(write: CallerWrite, id: string): Promise<void> {
  const dataset = await findDataset(write, id);
  await write.db.delete("datasets", id);
  await startChore(write, "withdraw_dataset", dataset);
  await audit(write, "dataset.deleted", dataset);
}
