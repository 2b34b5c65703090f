import { KEPT_PLANS } from "./kept-plans.js";
import { type LAYOUTS, recordOf } from "./layouts.js";

type Layout = keyof typeof LAYOUTS;

/** The columns of a row that lead to others, and the statements that note those. */
interface Links {
  columns: string;
  follow: string;
}

/** Returns a table's rows with these ids. A list that nothing was added to is null, and costs no query. */
function read(layout: Layout, table: string, ids: string, links?: Links): string {
  const record = recordOf(layout, "t");
  const from = `FROM keyward.${table} t WHERE id = ANY(${ids})`;
  const statement = links
    ? `FOR link IN SELECT ${record} AS fields, ${links.columns} ${from} LOOP
      RETURN NEXT link.fields;${links.follow}
    END LOOP;`
    : `RETURN QUERY SELECT ${record} ${from};`;
  return `
  IF ${ids} IS NOT NULL THEN
    ${statement}
  END IF;`;
}

const toCredential: Links = {
  columns: "kind, credential_id",
  follow: `
      IF link.kind = 'key' THEN
        key_ids := key_ids || link.credential_id;
      ELSIF link.kind = 'session' THEN
        session_ids := session_ids || link.credential_id;
      ELSIF link.kind = 'robot_token' THEN
        token_ids := token_ids || link.credential_id;
      ELSIF link.kind IN ('login', 'refresh') THEN
        login_ids := login_ids || link.credential_id;
      END IF;`,
};

const toKeyAndAncestors: Links = {
  columns: "key_id, ancestor_ids",
  follow: `
      key_ids := key_ids || link.key_id;
      above_ids := above_ids || nullif(link.ancestor_ids, '{}');`,
};

const toOwners: Links = {
  columns: "tenant_id, user_id",
  follow: `
      tenant_ids := tenant_ids || link.tenant_id;
      IF link.user_id IS NOT NULL THEN
        user_ids := user_ids || link.user_id;
      END IF;`,
};

export const resolve = `
-- The rows that the hashes lead to, a table at a time, and those of the datasets that exist. Being STABLE,
-- it reads them all as of one instant. A lone caller also gets the credential's activity, with its version.
CREATE FUNCTION keyward.resolve(hashes text[], dataset_ids text[]) RETURNS SETOF text STABLE ${KEPT_PLANS} AS $$
DECLARE
  link record;
  session_ids text[];
  above_ids text[];
  key_ids text[];
  token_ids text[];
  login_ids text[];
  user_ids text[];
  tenant_ids text[];
BEGIN
  ${read("secret", "secrets", "hashes", toCredential)}
  ${read("session", "sessions", "session_ids", toKeyAndAncestors)}
  ${read("session", "sessions", "above_ids")}
  ${read("key", "keys", "key_ids", toOwners)}
  ${read("token", "robot_tokens", "token_ids", toOwners)}
  ${read("login", "logins", "login_ids", toOwners)}
  ${read("person", "users", "user_ids")}
  ${read("tenant", "tenants", "tenant_ids")}
  ${read("dataset", "datasets", "dataset_ids")}
  -- One credential, which was found and is no session.
  IF cardinality(hashes) = 1 AND session_ids IS NULL AND tenant_ids IS NOT NULL THEN
    RETURN QUERY SELECT ${recordOf("glimpse", "t")} FROM keyward.activity t
    WHERE id = coalesce(key_ids[1], token_ids[1], login_ids[1]);
  END IF;
END $$;
`;
