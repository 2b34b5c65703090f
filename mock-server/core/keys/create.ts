import type { ApiKeyInput, CreatedApiKey, KeyKind } from "../../../src/generated/models.js";
import type { Scope } from "../../../src/scopes.js";
import type { KeyRow, TenantRow, UserRow } from "../../store/rows.js";
import { demand } from "../access/decide.js";
import { actorId, audit } from "../audit.js";
import type { CallerWrite, Core, Write } from "../context.js";
import { NO_CREDITS } from "../credits/period.js";
import { readExpiry } from "../lifetime.js";
import { enforceQuota } from "../quotas.js";
import { refuseInput } from "../refusal.js";
import { storeSecret } from "../secret-rows.js";
import { newId, newSecret } from "../secrets.js";
import { checkDatasetsExist, checkPolicy, checkRate, checkShape } from "./checks.js";
import { type KeyLimits, readLimits } from "./limit-columns.js";
import { keyView } from "./view.js";

export type KeyDraft = Pick<
  KeyRow,
  "kind" | "name" | "scopes" | "dataset_access_mode" | "dataset_ids" | "user_id" | "expires_at"
> &
  KeyLimits;

const NO_DATASETS: readonly string[] = [];

export async function createKey(write: CallerWrite, input: ApiKeyInput): Promise<CreatedApiKey> {
  const personal = input.kind === "personal";
  if (personal) demand(write, { accept: ["login"] });
  const draft = draftKey(write, input, personal ? write.caller.user : undefined);
  demand(write, { covers: draft });
  return issueKey(write, write.caller.tenant, draft);
}

/** Reads the input. `user` is given for a personal key. */
export function draftKey({ core, now }: Write, input: ApiKeyInput, user: UserRow | undefined): KeyDraft {
  return {
    kind: input.kind ?? "standard",
    name: input.name,
    scopes: input.scopes ? core.scopes.read(input.scopes) : defaultScopes(core, user),
    dataset_access_mode: input.dataset_access_mode ?? "all_available",
    dataset_ids: input.dataset_ids?.length ? [...new Set(input.dataset_ids)] : NO_DATASETS,
    user_id: user?.id ?? null,
    expires_at: readExpiry(input.expires_at, now),
    ...readLimits(input, now),
  };
}

function defaultScopes({ scopes }: Core, user: UserRow | undefined): Scope[] {
  if (!user) refuseInput("scopes", "is required");
  return scopes.ofRole(user.role).filter((scope) => scopes.get(scope)?.session);
}

export async function issueKey(write: Write, tenant: TenantRow, draft: KeyDraft): Promise<CreatedApiKey> {
  checkShape(draft);
  checkPolicy(tenant, write.now, draft.expires_at);
  checkRate(write.core, tenant, draft.requests_per_minute);
  await checkDatasetsExist(write, tenant.id, draft.dataset_ids);
  await enforceQuota(write, tenant, "keys");
  const secret = newSecret(write.core, draft.kind);
  const key = await insertKey(write, tenant.id, draft, secret);
  await audit(write, "key.created", key);
  return { ...keyView(key, undefined, write.now), secret };
}

/** The row of a key that is made now. */
export function keyRow(
  write: Write,
  tenantId: string,
  draft: KeyDraft,
  keyPrefix: string,
  id = newId(write.core, "key"),
): KeyRow {
  return {
    id,
    tenant_id: tenantId,
    requests_per_minute: null,
    metadata: null,
    ...NO_CREDITS,
    ...draft,
    key_prefix: keyPrefix,
    created_by: write.caller ? actorId(write.caller.principal) : null,
    created_at: write.now,
    revoked_at: null,
    suspended_at: null,
    generation: 0,
    rotated_at: null,
    grace_ends_at: null,
  };
}

export async function insertKey(
  write: Write,
  tenantId: string,
  draft: KeyDraft,
  secret: string,
  id?: string,
): Promise<KeyRow> {
  const key = keyRow(write, tenantId, draft, keyPrefixOf(write.core, draft.kind, secret), id);
  await write.db.insert("keys", key);
  await storeSecret(write, secret, "key", key);
  return key;
}

/** Enough to recognise a secret by. A personal key is short, and a seeded one may be shorter still. */
export function keyPrefixOf({ prefixes }: Core, kind: KeyKind, secret: string): string {
  const length = Math.min(
    prefixes[kind].length + (kind === "personal" ? 4 : 8),
    Math.floor(secret.length / 2),
  );
  // Rebuilt from its characters: a slice would keep the whole secret alive in memory.
  return [...secret.slice(0, length)].join("");
}
