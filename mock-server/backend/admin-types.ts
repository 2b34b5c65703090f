import type { ApiKey, CreatedApiKey, Tenant } from "../../src/generated/models.js";
import type { Scope } from "../../src/scopes.js";
import type { List } from "../../src/transport/list.js";
import type { ExportedRecord } from "../core/operator/export-tenant.js";
import type { TenantRecord } from "../core/operator/tenant-record.js";
import type { NewTenant } from "../core/operator/tenants.js";

export type { ExportedRecord, NewTenant, TenantRecord };

/** What the operator may do without a credential. A refusal is thrown as the SDK's `ApiError`. */
export interface Admin {
  /**
   * Makes a tenant and its owner, even where signup is closed.
   *
   * @example
   * ```ts
   * import { createBackend } from "keyward/server";
   *
   * const { admin } = await createBackend({ openSignup: false });
   * const owner = { email: "owner@example.com", password: crypto.randomUUID() };
   * console.log((await admin.createTenant({ name: "Acme", tier: "pro", ...owner })).tenant_id);
   * ```
   */
  createTenant(input: NewTenant): Promise<TenantRecord>;
  /** One tenant. */
  getTenant(tenantId: string): Promise<TenantRecord>;
  /** Every tenant, oldest first. Await it for one page, or iterate over it for all. */
  listTenants(query?: {
    /** The most tenants in a page, from 1 to 1,000. Default 100. */
    limit?: number;
    /** The `next_cursor` of the page before. */
    cursor?: string;
  }): List<TenantRecord>;
  /** Refuses every credential of a tenant, from its next request on, with 401 `credential_suspended`. Nothing is lost. */
  suspendTenant(tenantId: string): Promise<TenantRecord>;
  /** Lets a suspended tenant back in, with the credentials that it had. */
  resumeTenant(tenantId: string): Promise<TenantRecord>;
  /**
   * A tenant's records as the API shows them, so with no secret or hash. They are read a page at a time:
   * suspend the tenant first if they must all be of one moment.
   *
   * @example
   * ```ts
   * import { createMock } from "keyward/mock";
   *
   * const { admin, fixtures } = await createMock();
   * for await (const record of admin.exportTenant(fixtures.acme.tenant_id)) {
   *   if (record.type === "api_key") console.log(record.data.name);
   * }
   * ```
   */
  exportTenant(tenantId: string): AsyncIterable<ExportedRecord>;
  /** Deletes a tenant and all its records, for good. If it fails part-way, the tenant stays suspended: call it again. */
  deleteTenant(tenantId: string): Promise<void>;
  /**
   * Moves a tenant to another rate limit tier, from its next request on.
   *
   * @example
   * ```ts
   * import { createMock } from "keyward/mock";
   *
   * const { admin, fixtures } = await createMock();
   * console.log((await admin.setTier(fixtures.globex.tenant_id, "pro")).requests_per_minute);
   * ```
   */
  setTier(tenantId: string, tier: string): Promise<Tenant>;
  /**
   * Makes a personal key for a human, under the tenant's key policy. The secret is shown once.
   *
   * @example
   * ```ts
   * import { createMock } from "keyward/mock";
   *
   * const { admin, fixtures } = await createMock();
   * const key = await admin.createPersonalKey(fixtures.acme.users.alice.user_id, { name: "laptop" });
   * console.log(key.scopes);
   * ```
   */
  createPersonalKey(
    userId: string,
    input: {
      /** What it is for. */
      name: string;
      /** Default: those of the user's role that a session may hold. */
      scopes?: readonly Scope[];
      /** Default: never. */
      expires_at?: Date | string | null;
    },
  ): Promise<CreatedApiKey>;
  /** A user's personal keys, in all states. */
  listUserKeys(userId: string): Promise<ApiKey[]>;
  /**
   * Revokes the key, token, login or invitation of a leaked secret. Resolves to its id, or null if there is none.
   *
   * @example
   * ```ts
   * import { createMock } from "keyward/mock";
   *
   * const { admin, fixtures } = await createMock();
   * console.log(await admin.revokeBySecret(fixtures.acme.keys.search.secret));
   * ```
   */
  revokeBySecret(secret: string): Promise<string | null>;
  /** Sets a user's password and ends all their logins. */
  setPassword(email: string, password: string): Promise<void>;
}
