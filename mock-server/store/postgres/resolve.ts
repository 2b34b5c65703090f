import type { TableName } from "../rows.js";
import type { Resolved } from "../store.js";
import { isStorable, prepared, type Run } from "./statement.js";

/**
 * OFFSET 0 keeps this a look-up by primary key. As a plain join, a table that was empty when the
 * statement was planned would be read in full, however it has grown. A null id reads nothing.
 */
function lookUp(alias: string, table: TableName, id: string): string {
  return `LEFT JOIN LATERAL (SELECT * FROM keyward.${table} WHERE id = ${id} OFFSET 0) ${alias} ON true`;
}

const RESOLVE = prepared(`
  SELECT json_build_array(s, t, k, e, l, r, u, (SELECT tenant_id FROM keyward.datasets WHERE id = $2))
  FROM keyward.secrets s
  ${lookUp("e", "sessions", "CASE WHEN s.kind = 'session' THEN s.credential_id END")}
  ${lookUp("k", "keys", "CASE WHEN s.kind = 'key' THEN s.credential_id ELSE e.key_id END")}
  ${lookUp("r", "robot_tokens", "CASE WHEN s.kind = 'robot_token' THEN s.credential_id END")}
  ${lookUp("l", "logins", "CASE WHEN s.kind IN ('login', 'refresh') THEN s.credential_id END")}
  ${lookUp("t", "tenants", "coalesce(k.tenant_id, r.tenant_id, l.tenant_id)")}
  ${lookUp("u", "users", "coalesce(k.user_id, r.user_id, l.user_id)")}
  WHERE s.id = $1`);

type Maybe<Part extends keyof Resolved> = Resolved[Part] | null;
type Row = [
  secret: Resolved["secret"],
  tenant: Maybe<"tenant">,
  key: Maybe<"key">,
  session: Maybe<"session">,
  login: Maybe<"login">,
  token: Maybe<"token">,
  user: Maybe<"user">,
  datasetTenantId: string | null,
];

export async function resolve(run: Run, hash: string, datasetId?: string): Promise<Resolved | undefined> {
  const [row] = await run<Row>(RESOLVE, [hash, isStorable(datasetId) ? datasetId : null]);
  if (!row?.[1]) return undefined;
  const [secret, tenant, key, session, login, token, user, datasetTenantId] = row;
  return {
    secret,
    tenant,
    key: key ?? undefined,
    session: session ?? undefined,
    login: login ?? undefined,
    token: token ?? undefined,
    user: user ?? undefined,
    hasDataset: datasetTenantId === tenant.id,
  };
}
