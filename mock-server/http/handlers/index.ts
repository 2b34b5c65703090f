import { listAuditEvents } from "../../core/audit.js";
import {
  createDataset,
  datasetView,
  deleteDataset,
  findDataset,
  listDatasets,
  updateDataset,
} from "../../core/datasets.js";
import { tenantView, updateTenant } from "../../core/tenants.js";
import { listUsage } from "../../core/usage.js";
import { authHandlers } from "./auth.js";
import { checkHandlers } from "./check.js";
import { keyHandlers } from "./keys.js";
import { memberHandlers } from "./members.js";
import { oauthHandlers } from "./oauth.js";
import { sessionHandlers } from "./sessions.js";
import type { Handlers } from "./types.js";

/** An operation in the spec without an entry here does not compile. */
export const handlers: Handlers = {
  ...authHandlers,
  ...keyHandlers,
  ...checkHandlers,
  ...sessionHandlers,
  ...oauthHandlers,
  ...memberHandlers,

  getTenant: { read: ({ core, caller }) => tenantView(core, caller.tenant) },
  updateTenant: { write: (write, { body }) => updateTenant(write, write.caller.tenant, body) },
  listScopes: { read: ({ core }, { query }) => core.scopes.list(query) },

  createDataset: { write: (write, { body }) => createDataset(write, body) },
  listDatasets: { read: (read, { query }) => listDatasets(read, query) },
  getDataset: { read: async (read, { params }) => datasetView(await findDataset(read, params.dataset_id)) },
  updateDataset: { write: (write, { params, body }) => updateDataset(write, params.dataset_id, body) },
  deleteDataset: { write: (write, { params }) => deleteDataset(write, params.dataset_id) },

  listUsage: { read: (read, { query }) => listUsage(read, query) },
  listAuditEvents: { read: (read, { query }) => listAuditEvents(read, query) },

  getHealth: {
    async open({ core }) {
      await core.store.ping();
      return { status: "ok" };
    },
  },
  getLiveness: { open: async () => ({ status: "ok" }) },
  getOpenApi: { open: async () => JSON.parse((await import("../generated/document.js")).documentJson) },
};
