import type { ApiKeyInput } from "../../src/generated/models.js";
import { toWire } from "../../src/transport/arguments.js";
import { conceal } from "../../src/transport/conceal.js";
import { createList } from "../../src/transport/list.js";
import type { Core } from "../core/context.js";
import { exportTenant } from "../core/operator/export-tenant.js";
import { revokeBySecret } from "../core/operator/revoke-by-secret.js";
import { showTenant } from "../core/operator/tenant-record.js";
import * as tenants from "../core/operator/tenants.js";
import * as users from "../core/operator/users.js";
import type { PageQuery } from "../core/paging.js";
import { refuseInput } from "../core/refusal.js";
import { validators } from "../http/generated/validators.js";
import { validate } from "../http/input/validate.js";
import type { Validator } from "../http/operation-spec.js";
import { withApiErrors } from "../http/with-api-errors.js";
import type { Admin, NewTenant } from "./admin-types.js";

const PERSONAL_KEY_FIELDS = ["name", "scopes", "expires_at"];

/** The operator's input is validated against the same schemas as a caller's. */
function checked<Input>(operationId: string, input: Input): Input {
  validate(validators.body[operationId] as Validator, input);
  return input;
}

function allowOnly<Input extends object>(known: readonly string[], input: Input): Input {
  const extra = Object.keys(input).find((name) => !known.includes(name));
  return extra ? refuseInput(extra, `is not one of ${known.join(", ")}`) : input;
}

function readPersonalKey(input: unknown): ApiKeyInput {
  const fields = checked<ApiKeyInput>("createApiKey", JSON.parse(toWire(input ?? {})));
  return allowOnly(PERSONAL_KEY_FIELDS, fields);
}

function readNewTenant(input: NewTenant): NewTenant {
  const { name, email, password } = allowOnly(["name", "email", "password", "tier"], { ...input });
  if (name === undefined) refuseInput("name", "is required");
  checked("updateTenant", { name });
  checked("signup", { email, password });
  return input;
}

function readPageQuery(query: PageQuery): PageQuery {
  const { limit = 1 } = allowOnly(["limit", "cursor"], query);
  if (!Number.isInteger(limit) || limit < 1 || limit > 1000) refuseInput("limit", "must be from 1 to 1000");
  return query;
}

export function createAdmin(core: Core): Admin {
  const read = { core, db: core.store };
  const findTenant = (tenantId: string) => tenants.findTenant(read, tenantId);
  return {
    createTenant: (input) => withApiErrors(() => tenants.createTenant(core, readNewTenant(input))),
    getTenant: (tenantId) => withApiErrors(async () => showTenant(read, await findTenant(tenantId))),
    listTenants: (query = {}) =>
      createList((cursor = query.cursor) =>
        withApiErrors(() => tenants.listTenants(core, { ...readPageQuery(query), cursor })),
      ),
    suspendTenant: (tenantId) => withApiErrors(() => tenants.setSuspended(core, tenantId, true)),
    resumeTenant: (tenantId) => withApiErrors(() => tenants.setSuspended(core, tenantId, false)),
    async *exportTenant(tenantId) {
      yield* exportTenant(core, await withApiErrors(() => findTenant(tenantId)));
    },
    deleteTenant: (tenantId) => withApiErrors(() => tenants.deleteTenant(core, tenantId)),
    setTier: (tenantId, tier) => withApiErrors(() => tenants.setTier(core, tenantId, tier)),
    createPersonalKey: (userId, input) =>
      withApiErrors(async () =>
        conceal(await users.createPersonalKey(core, userId, readPersonalKey(input)), "secret"),
      ),
    listUserKeys: (userId) => withApiErrors(() => users.listUserKeys(core, userId)),
    revokeBySecret: (secret) =>
      withApiErrors(() =>
        revokeBySecret(core, checked("verifyCredential", { credential: secret }).credential),
      ),
    setPassword: (email, password) =>
      withApiErrors(() => users.setPassword(core, email, checked("signup", { email, password }).password)),
  };
}
