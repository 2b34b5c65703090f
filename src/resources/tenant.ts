import type { RequestOptions } from "../config/options.js";
import type { AuditEvent, ScopeInfo, Tenant, TenantUpdate, Usage } from "../generated/models.js";
import type { Api } from "../transport/api.js";
import type { List } from "../transport/list.js";
import { data, pages } from "../transport/unwrap.js";
import type { AuditQuery, PageQuery, UsageQuery } from "./queries.js";

/** The caller's own tenant. */
export interface TenantSettings {
  /** Its name, tier and key policy. */
  get(options?: RequestOptions): Promise<Tenant>;
  /** Changes its name or key policy. Needs an admin. */
  update(changes: TenantUpdate, options?: RequestOptions): Promise<Tenant>;
  /** Every scope that the server knows, the host's own included. */
  scopes(query?: PageQuery, options?: RequestOptions): List<ScopeInfo>;
}

/** Requests allowed and refused, and credits spent. Needs `usage:read`. */
export interface UsageReport {
  /** One item for each credential, by day for 30 days: one's own, or the tenant's with `billing:read`. With `key_id`, that key's sessions. */
  list(query?: UsageQuery, options?: RequestOptions): List<Usage>;
}

/** What has happened in the tenant. Needs an admin. */
export interface AuditLog {
  /**
   * Events, newest first.
   *
   * @example
   * ```ts
   * import { createClient } from "keyward";
   *
   * const revocations = await createClient().audit.list({ type: "key.revoked", since: new Date(0) }).all();
   * ```
   */
  list(query?: AuditQuery, options?: RequestOptions): List<AuditEvent>;
}

export function createTenantResources(api: Api): {
  tenant: TenantSettings;
  usage: UsageReport;
  audit: AuditLog;
} {
  return {
    tenant: {
      get: (options) => data(api.GET("/v1/tenant", { options })),
      update: (body, options) => data(api.PATCH("/v1/tenant", { body, options })),
      scopes: (query, options) =>
        pages(query, (query) => api.GET("/v1/scopes", { params: { query }, options })),
    },
    usage: {
      list: (query, options) => pages(query, (query) => api.GET("/v1/usage", { params: { query }, options })),
    },
    audit: {
      list: (query, options) =>
        pages(query, (query) => api.GET("/v1/audit-events", { params: { query }, options })),
    },
  };
}
