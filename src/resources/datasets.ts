import type { RequestOptions } from "../config/options.js";
import type { Dataset, DatasetInput, DatasetUpdate } from "../generated/models.js";
import type { Api } from "../transport/api.js";
import type { List } from "../transport/list.js";
import { data, done, pages } from "../transport/unwrap.js";
import type { PageQuery } from "./queries.js";

/** The named things that a key can be limited to. Needs `datasets:read`, and `datasets:write` to change them. */
export interface Datasets {
  /**
   * Makes a dataset. A key with an allow-list cannot.
   *
   * @example
   * ```ts
   * import { createClient } from "keyward";
   *
   * const { dataset_id } = await createClient().datasets.create({ name: "Contracts" });
   * ```
   */
  create(input: DatasetInput, options?: RequestOptions): Promise<Dataset>;
  /**
   * The datasets that the caller reaches, oldest first.
   *
   * @example
   * ```ts
   * import { createClient } from "keyward";
   *
   * for await (const dataset of createClient().datasets.list()) console.log(dataset.name);
   * ```
   */
  list(query?: PageQuery, options?: RequestOptions): List<Dataset>;
  /** One dataset. */
  get(datasetId: string, options?: RequestOptions): Promise<Dataset>;
  /** Changes its name or description. */
  update(datasetId: string, changes: DatasetUpdate, options?: RequestOptions): Promise<Dataset>;
  /** Deletes it, and takes it off every allow-list. */
  delete(datasetId: string, options?: RequestOptions): Promise<void>;
}

export function createDatasets(api: Api): Datasets {
  const dataset = "/v1/datasets/{dataset_id}";
  return {
    create: (body, options) => data(api.POST("/v1/datasets", { body, options })),
    list: (query, options) =>
      pages(query, (query) => api.GET("/v1/datasets", { params: { query }, options })),
    get: (dataset_id, options) => data(api.GET(dataset, { params: { path: { dataset_id } }, options })),
    update: (dataset_id, body, options) =>
      data(api.PATCH(dataset, { params: { path: { dataset_id } }, body, options })),
    delete: (dataset_id, options) =>
      done(api.DELETE(dataset, { params: { path: { dataset_id } }, options, alreadyDoneCode: "not_found" })),
  };
}
