import { type CREDENTIAL_TABLES, type Credential, rootRowOf } from "./credential.js";
import type { DatasetRow, KeyRow, SecretRow, Tables, TenantRow, UserRow } from "./rows.js";

/** A secret with every row needed to verify it, as of one instant. */
export interface Resolved {
  secret: SecretRow;
  credential: Credential;
  tenant: TenantRow;
  /** The user that the credential belongs to. Undefined if it has none, or that user was removed. */
  user: UserRow | undefined;
  /** Whether the dataset asked about exists in this tenant. */
  hasDataset: boolean;
}

interface ById<Row> {
  get(id: string): Row | undefined;
}

type CredentialTable = (typeof CREDENTIAL_TABLES)[SecretRow["kind"]];

/** Rows that are already in memory: the memory store's tables, or what a database has just returned. */
export type RowSource = { [T in CredentialTable | "tenants" | "users"]?: ById<Tables[T]> } & {
  datasets?: ById<Pick<DatasetRow, "tenant_id">>;
  /** A quicker way from a key's secret to its row than `keys`, if the store has one. */
  shortcuts?: { keyOf(secret: SecretRow): KeyRow | undefined };
};

/** Follows a secret to its credential, tenant and user. Undefined if the credential or tenant is gone. */
export function resolveSecret(rows: RowSource, secret: SecretRow, datasetId?: string): Resolved | undefined {
  const credential = findCredential(rows, secret);
  if (!credential) return undefined;
  const { tenant_id, user_id } = rootRowOf(credential);
  const tenant = rows.tenants?.get(tenant_id);
  if (!tenant) return undefined;
  const user = user_id === null ? undefined : rows.users?.get(user_id);
  const hasDataset = datasetId !== undefined && rows.datasets?.get(datasetId)?.tenant_id === tenant.id;
  return { secret, credential, tenant, user, hasDataset };
}

function findCredential(rows: RowSource, secret: SecretRow): Credential | undefined {
  const { kind, credential_id: id } = secret;
  switch (kind) {
    case "key": {
      const key = rows.shortcuts ? rows.shortcuts.keyOf(secret) : rows.keys?.get(id);
      return key && { kind: "api_key", key };
    }
    case "session": {
      const session = rows.sessions?.get(id);
      const key = session && rows.keys?.get(session.key_id);
      if (!key) return undefined;
      const ancestors = session.ancestor_ids.flatMap((ancestorId) => rows.sessions?.get(ancestorId) ?? []);
      return { kind: "session", key, session, ancestors };
    }
    case "robot_token": {
      const token = rows.robot_tokens?.get(id);
      return token && { kind: "robot", token };
    }
    case "login":
    case "refresh": {
      const login = rows.logins?.get(id);
      return login && { kind: "login", login };
    }
    default:
      // A newer release on the same database may have issued a kind that this one does not know.
      kind satisfies never;
      return undefined;
  }
}
